// SNMP's protocol operations.
import { must, open, section, should, unseen } from './requirement';

export const rfc3416 = [
  ...section('RFC 3416', '4.1', {
    'pdu.request-id': must('A response has the request-id of its request, and goes to its sender.'),
    'pdu.long-names': must('A name may have 128 sub-identifiers of 32 bits each.'),
  }),
  ...section('RFC 3416', '4.2', {
    'pdu.unused-fields': must('Fields that an operation does not use are ignored.'),
    'pdu.any-number-of-bindings': must('A request may have as many bindings as fit a message.'),
  }),
  ...section('RFC 3416', '4.2.1', {
    'get.value': must('Each binding gets the value of the variable that it names.'),
    'get.no-such-object': must('A name under no object gets noSuchObject.'),
    'get.no-such-instance': must('A name under an object, but of no instance, gets noSuchInstance.'),
    'get.too-big': must('A response that would not fit is tooBig, with error-index 0 and no bindings.'),
    'get.silent-drop': unseen(
      must('If not even that fits, snmpSilentDrops counts the request, and there is no response.'),
      'An empty response is no longer than its request, which the agent took.',
    ),
    'get.gen-err': unseen(must('Any other failure is genErr.'), 'No request can make a sound agent fail.'),
  }),
  ...section('RFC 3416', '4.2.2', {
    'get-next.successor': must('Each binding gets the first variable whose name follows its own.'),
    'get-next.end-of-view': must('A name with no successor comes back with endOfMibView.'),
    'get-next.too-big': must('A response that would not fit is tooBig, as it is for a Get.'),
  }),
  ...section('RFC 3416', '4.2.3', {
    'get-bulk.non-repeaters': must('Each non-repeater gets one successor.'),
    'get-bulk.repetitions': must('The other bindings get up to max-repetitions successors each, round by round.'),
    'get-bulk.end-of-view': must('Past the last variable come endOfMibView and the last name.'),
    'get-bulk.shortened': must('A response that would not fit loses bindings from its end, and is never tooBig.'),
  }),
  ...section('RFC 3416', '4.2.4', {
    'response.not-answered': should('A Response-PDU is handed on, and never answered.'),
  }),
  ...section('RFC 3416', '4.2.5', {
    'set.too-big': must('A Set whose response would not fit is tooBig, and assigns nothing.'),
    'set.assigns': must('A Set that succeeds assigns every value.'),
    'set.echoes': must('The response has the bindings of the request, whatever its status.'),
    'set.not-writable': must('A name under nothing that can be written is notWritable, or noAccess.'),
    'set.wrong-type': must('A value of another type is wrongType.'),
    'set.wrong-length': must('A string of a length that the object never has is wrongLength.'),
    'set.wrong-encoding': must('A value that is not encoded as its tag says is never assigned.'),
    'set.wrong-value': must('A value that the object can never have is wrongValue.'),
    'set.no-creation': must('An instance that can never exist is noCreation.'),
    'set.inconsistent-name': should('An instance that could exist, but not now, is inconsistentName.'),
    'set.inconsistent-value': must('A value that the object could have, but not now, is inconsistentValue.'),
    'set.resource-unavailable': unseen(
      must('A value for which the agent lacks the resources is resourceUnavailable.'),
      'No RFC says how much a meter must hold. A case that meets this error is skipped.',
    ),
    'set.order-of-checks': should('Type, length and value are checked before the instance.'),
    'set.error-index': must('The error-index counts, from 1, to the binding that failed.'),
    'set.all-or-nothing': must('If any binding fails, none takes effect.'),
    'set.simultaneous': must('The assignments of one Set happen as if at once.'),
    'set.named-twice': open('Which value a variable gets when one Set gives it two.'),
    'set.commit-failed': unseen(
      must('An assignment that fails after its checks is commitFailed or undoFailed.'),
      'No request can make a sound agent fail.',
    ),
  }),
];
