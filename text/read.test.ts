import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../testing/cli';
import { MEBIBYTE, readTextFile } from './read';

const folder = scratchFolder();
const text = '# Zürich\nNull & 0 = 0: Count, 0;\n';

function read(content, limit?) {
  const path = join(folder, 'a file.txt');
  writeFileSync(path, content);
  return readTextFile(path, limit);
}

test.each([
  ['UTF-8', Buffer.from(text)],
  ['UTF-8 with a BOM', Buffer.from(`\ufeff${text}`)],
  ['two files with a BOM, joined', Buffer.from(`\ufeff${text.replace('\n', '\n\ufeff')}`)],
  ['UTF-16LE with a BOM', Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16BE with a BOM', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ['UTF-16LE without one', Buffer.from(text, 'utf16le')],
  ['UTF-16BE without one', Buffer.from(text, 'utf16le').swap16()],
  ['Latin-1', Buffer.from(text, 'latin1')],
  ['CRLF', Buffer.from(text.replaceAll('\n', '\r\n'))],
  ['CR', Buffer.from(text.replaceAll('\n', '\r'))],
])('%s gives the clean text', (_, content) => {
  expect(read(content)).toBe(text);
});

test('a file at the limit is read, and one past it refused', () => {
  expect(read('x'.repeat(MEBIBYTE), MEBIBYTE)).toHaveLength(MEBIBYTE);
  expect(() => read('x'.repeat(MEBIBYTE + 1), MEBIBYTE)).toThrow('larger than the limit of 1 MiB');
});

test('what is no text file is refused with the cause', () => {
  const pcapHeader = Buffer.from('d4c3b2a1020004000000000000000000ffff000001000000', 'hex');
  expect(() => read(pcapHeader)).toThrow('is not a text file');
  expect(() => readTextFile(folder)).toThrow('it is a folder');
  expect(() => readTextFile(join(folder, 'missing'))).toThrow('no such file or directory');
});
