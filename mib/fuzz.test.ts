// The decoders take any octets, and either read them or call them malformed.
import assert from 'node:assert';
import { fuzz, mutate } from '../testing/fuzz';
import { BerReader, MalformedError, SEQUENCE } from './ber-reader';
import { BerWriter } from './ber-writer';
import { decodeColumnPiece, encodeColumnPiece } from './column-activity';
import { decodePackage, encodePackage } from './data-package';
import { TypeTag } from './smi';

const flow = { flowIndex: 300, sourcePeerAddress: Buffer.alloc(16, 7), toOctets: 2n ** 63n, firstTime: 2 ** 31 };
const selector = Object.keys(flow);

function packageOf(values) {
  const writer = new BerWriter();
  encodePackage(writer, selector, (name) => values[name]);
  return writer.written;
}

const orMalformed = (decode) => (input, random) => {
  try {
    decode(input, random);
    return 'read';
  } catch (error) {
    if (error instanceof MalformedError) return 'malformed';
    throw error;
  }
};

function copy(reader: BerReader, writer: BerWriter) {
  while (!reader.done) {
    const { tag } = reader;
    if (tag === TypeTag.ObjectIdentifier) writer.oid(reader.oid());
    else if (tag === TypeTag.Counter64) writer.bigInteger(reader.counter64());
    else if (tag === TypeTag.Integer32) writer.integer(reader.integerWithin(-(2 ** 31), 2 ** 32));
    else if (tag !== SEQUENCE) writer.octets(reader.contents(tag), tag);
    else {
      const start = writer.open();
      copy(reader.enter(), writer);
      writer.close(start);
    }
  }
  return Buffer.from(writer.written);
}

test('BER that can be read is written again no longer, and then stays the same', async () => {
  const sample = Buffer.concat([packageOf(flow), Buffer.from('300e06082b06018fffffff7f0202ff7f', 'hex')]);
  const rewrite = (octets) => copy(new BerReader(octets), new BerWriter());
  const check = orMalformed((input) => {
    const once = rewrite(input);
    assert(once.length <= input.length && rewrite(once).equals(once));
  });
  expect(await fuzz((random) => mutate(sample, random), check)).toEqual(['malformed', 'read']);
});

test('a package that can be read holds values that can be packed again', async () => {
  const check = orMalformed((input) => {
    const read = decodePackage(selector, input);
    assert.deepStrictEqual(decodePackage(selector, packageOf(read)), read);
  });
  expect(await fuzz((random) => mutate(packageOf(flow), random), check)).toEqual(['malformed', 'read']);
});

test('column activity data never gives row 0 as a pair', async () => {
  const pieceOf = (name) => encodeColumnPiece(name, [1, 2, 300].map((row) => ({ row, value: flow[name] })).values());
  const check = orMalformed((input, random) => {
    assert(decodeColumnPiece(random.pick(selector), input).pairs.every(({ row }) => row > 0));
  });
  const samples = selector.map(pieceOf);
  expect(await fuzz((random) => mutate(random.pick(samples), random), check)).toEqual(['malformed', 'read']);
});
