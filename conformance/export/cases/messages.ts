// The messages that carry the records.
import { udp } from '../../../traffic-gen/builders';
import { alice6, bob, bob6, host } from '../../../traffic-gen/hosts';
import { expectEqual, expectThat } from '../../fixture/expect';
import { NotApplicable, Skip } from '../../outcomes';
import type { Header, Message } from '../collector/message';
import { defineExportCase, type ExportFixture } from '../fixture';
import { expectWithin } from './time';

/** Makes messages with different numbers of records: some full, some nearly empty. */
async function variedMessages(exporter: ExportFixture): Promise<readonly Message[]> {
  await exporter.send([udp(alice6, bob6), ...Array.from({ length: 100 }, (_, i) => udp(host(`198.18.8.${i}`), bob))]);
  await exporter.collect();
  return exporter.messages;
}

async function checkSequence(exporter: ExportFixture, stepAfter: (message: Message) => number): Promise<void> {
  const latest = new Map<Header['stream'], Message>();
  for (const message of await variedMessages(exporter)) {
    if (!message.header) continue;
    const { stream, sequence } = message.header;
    const before = latest.get(stream);
    latest.set(stream, message);
    if (!before || before.unreadSets > 0) continue;
    const previous = before.header!.sequence;
    const what = `After number ${previous} with ${before.dataRecords} records, that of a message with ${message.dataRecords}`;

    expectEqual(what, sequence, (previous + stepAfter(before)) % 2 ** 32);
  }
}

export const messageCases = [
  defineExportCase({
    id: 'export/message-format',
    title: 'Every message can be read to its end, by templates that the exporter has sent',
    level: 'must',
    requirements: ['message.format'],
    async run(exporter) {
      for (const { faults, unreadSets } of await variedMessages(exporter)) {
        expectThat(faults.length === 0, `A message is malformed: ${faults[0]}.`);
        // An exporter that was running already sent its templates before the kit listened.
        expectThat(unreadSets === 0 || !exporter.target.disposable, 'A data set has no template.');
      }
    },
  }),

  defineExportCase({
    id: 'export/templates-first',
    title: 'No data comes before its template',
    level: 'should',
    requirements: ['template.in-advance'],
    async run(exporter) {
      if (exporter.profile.protocol === 'netflow5') throw new NotApplicable('NetFlow v5 has no templates');
      if (!exporter.target.disposable) throw new Skip('the kit has not seen the exporter start');
      await variedMessages(exporter);

      expectEqual('The number of data sets that came before their template', exporter.earlySets, 0);
    },
  }),

  defineExportCase({
    id: 'export/ipfix-sequence-numbers',
    title: "An IPFIX message's sequence number counts the data records before it, so that a collector can tell loss",
    level: 'must',
    requirements: ['message.sequence'],
    async run(exporter) {
      if (exporter.profile.protocol !== 'ipfix') throw new NotApplicable('it is for IPFIX');
      await checkSequence(exporter, ({ dataRecords }) => dataRecords);
    },
  }),

  defineExportCase({
    id: 'export/netflow-sequence-numbers',
    title: "NetFlow's sequence number counts packets in v9, and flows in v5, so that a collector can tell loss",
    level: 'must',
    requirements: ['packet.sequence'],
    async run(exporter) {
      const { protocol } = exporter.profile;
      if (protocol === 'ipfix') throw new NotApplicable('it is for NetFlow');
      await checkSequence(exporter, ({ dataRecords }) => (protocol === 'netflow9' ? 1 : dataRecords));
    },
  }),

  defineExportCase({
    id: 'export/record-count',
    title: "NetFlow v9's header counts all the records of its packet",
    level: 'must',
    requirements: ['packet.count'],
    async run(exporter) {
      if (exporter.profile.protocol !== 'netflow9') throw new NotApplicable('it is for NetFlow v9');
      await variedMessages(exporter);
      for (const { header, dataRecords, templateRecords, unreadSets } of exporter.messagesWithTemplates) {
        const what = `The count in a packet of ${templateRecords} templates and ${dataRecords} data records`;
        if (header && unreadSets === 0) expectEqual(what, header.count, dataRecords + templateRecords);
      }
    },
  }),

  defineExportCase({
    id: 'export/export-time',
    title: "A message's export time is when it was sent",
    level: 'must',
    requirements: ['message.export-time'],
    async run(exporter) {
      if (exporter.target.kind !== 'command') throw new NotApplicable("the exporter's clock need not be the kit's");
      const began = Date.now();
      const { header, arrived } = (await variedMessages(exporter)).findLast((message) => message.header)!;

      expectWithin('The export time', header!.exportTime, began, arrived);
    },
  }),
];
