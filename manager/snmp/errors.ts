import type { ErrorName } from '../../mib/smi';
import { UserError } from '../../text/user-error';

/** No response came, or the connection was closed first. */
export class NoAnswerError extends UserError {
  override name = 'NoAnswerError';
}

/** The agent answered with something that SNMP or the MIB does not allow. */
export class ProtocolError extends UserError {
  override name = 'ProtocolError';
}

/** An SNMPv3 agent reported that it does not take the user, the key or the level of security. */
export class CredentialsError extends UserError {
  override name = 'CredentialsError';
}

/** The agent answered with an error-status. */
export class RefusedError extends UserError {
  override name = 'RefusedError';

  constructor(
    message: string,
    readonly status: ErrorName,
    readonly errorIndex: number,
  ) {
    super(message);
  }
}

export function isRefusal(error: unknown, ...statuses: ErrorName[]): error is RefusedError {
  return error instanceof RefusedError && (statuses.length === 0 || statuses.includes(error.status));
}
