import { userInfo } from 'node:os';
import { causeOf, UserError } from '../text/user-error';

const USUAL_USER = 'nobody';

/**
 * Gives up root for good, if this process has it.
 * @param user A name or a number. Without one it becomes `nobody` where it can: a user namespace has no other user.
 * @returns Whether it gave root up.
 */
export function dropRoot(user?: string): boolean {
  if (process.getuid?.() !== 0 || user === 'root' || user === '0') return false;
  const name = user ?? USUAL_USER;
  try {
    // Node finds a user's group only by being that user.
    process.seteuid!(/^\d+$/.test(name) ? Number(name) : name);
    const { uid, gid } = identityNow();
    process.seteuid!(0);
    process.setgroups!([]);
    process.setgid!(gid);
    process.setuid!(uid);
    return true;
  } catch (error) {
    if (user === undefined && process.geteuid!() === 0) return false;
    throw new UserError(`cannot run as user ${name}: ${causeOf(error)}`);
  }
}

function identityNow(): { uid: number; gid: number } {
  try {
    return userInfo();
  } catch {
    // A number with no entry in the user database.
    return { uid: process.geteuid!(), gid: process.geteuid!() };
  }
}
