// The file that `--known-failing` takes: an id or a pattern on each line, and comments after #.
import { fileLabel, MEBIBYTE, readTextFile } from '../../text/read';
import { formatDiagnostic } from '../../text/source';
import { UserError } from '../../text/user-error';

export function readKnownFailing(path: string): string[] {
  const source = { name: fileLabel(path), text: readTextFile(path, MEBIBYTE) };
  const patterns = new Set<string>();
  for (const { 0: line, index } of source.text.matchAll(/^[^#\n]+/gm)) {
    const pattern = line.trim();
    const stray = /[^\w*/-]/.exec(pattern);
    if (stray) {
      const at = { source, offset: index + line.indexOf(pattern) + stray.index, length: 1 };
      const fix = 'write one on each line, and a remark after #';
      throw new UserError(formatDiagnostic({ severity: 'error', at, message: 'this is no case id or pattern', fix }));
    }
    if (pattern) patterns.add(pattern.toLowerCase());
  }
  return [...patterns];
}
