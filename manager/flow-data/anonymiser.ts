import { type Anonymiser, anonymiser, KEY_OCTETS } from '../../mib/anonymise';
import { readKeyFile } from '../../text/key-file';

export function readAnonymiser(keyFile: string): Anonymiser {
  return anonymiser(readKeyFile(keyFile, KEY_OCTETS));
}
