// The files that show a failure: in a folder for each case, and within the report so that it can travel alone.
import { existsSync } from 'node:fs';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { printableLines } from '../../text/escape';
import { MEBIBYTE } from '../../text/read';
import { causeOf } from '../../text/user-error';
import type { CaseResult } from './report';
import { headlineOf, troubleLines } from './wording';

export type Files = Readonly<Record<string, string | Uint8Array>>;

export interface EvidenceFile {
  readonly name: string;
  readonly octets: number;
  /** The content is in one of these two, unless it is too large for the report. */
  readonly text?: string;
  readonly base64?: string;
}

export interface Evidence {
  readonly folder?: string;
  readonly files: EvidenceFile[];
}

export const USUAL_EVIDENCE_FOLDER = 'meterkit-report';

const SUMMARY = 'failure.txt';
const LARGEST_IN_REPORT = MEBIBYTE / 4;
const ALL_IN_REPORT = 8 * MEBIBYTE;

export class EvidenceStore {
  private room = ALL_IN_REPORT;

  constructor(private readonly top?: string) {}

  /** The result, with its evidence. A folder that cannot be written costs a note, and not the run. */
  async keep(result: CaseResult, files?: Files): Promise<CaseResult> {
    const evidence = files && { files: Object.entries(files).map(([name, content]) => this.enclose(name, content)) };
    if (this.top === undefined) return { ...result, ...(evidence && { evidence }) };
    const folder = join(this.top, result.id);
    try {
      // An earlier run's evidence would mislead. The summary shows that the folder is the kit's to remove.
      if (existsSync(join(folder, SUMMARY))) await rm(folder, { recursive: true });
      if (!evidence) return result;
      await write(folder, { [SUMMARY]: summaryOf(result), ...files });
      return { ...result, evidence: { folder, ...evidence } };
    } catch (error) {
      const note = `The kit could not write its evidence to ${folder}: ${causeOf(error)}.`;
      return { ...result, notes: [...result.notes, note], ...(evidence && { evidence }) };
    }
  }

  private enclose(name: string, content: string | Uint8Array): EvidenceFile {
    const octets = Buffer.byteLength(content);
    if (octets > Math.min(LARGEST_IN_REPORT, this.room)) return { name, octets };
    this.room -= octets;
    if (typeof content === 'string') return { name, octets, text: content };
    return { name, octets, base64: Buffer.from(content).toString('base64') };
  }
}

function summaryOf(result: CaseResult): string {
  return `${printableLines([headlineOf(result), ...troubleLines(result)].join('\n'))}\n`;
}

async function write(folder: string, files: Files): Promise<void> {
  await mkdir(folder, { recursive: true });
  for (const [name, content] of Object.entries(files)) await writeFile(join(folder, name), content);
}
