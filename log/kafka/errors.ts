import { Failure, messageOf } from '../../core/failure.js';

/** What a role is doing, so that a refusal can name the ACL that it lacks. */
export interface Access {
  readonly topic: string;
  readonly right: 'READ' | 'WRITE' | 'CREATE';
  /** In words, as in "the group x". */
  readonly group?: string;
}

/** Errors that a retry will not fix. */
const PERMANENT =
  /AUTHORIZATION_FAILED|SASL|INVALID_(REPLICATION|PARTITIONS|TOPIC|RECORD)|POLICY|UNSUPPORTED_COMPRESSION/;

/** kafkajs wraps errors in its retry and aggregate errors. */
function rootOf(error: unknown): unknown {
  if (!(error instanceof Error)) return error;
  const inner = error.cause ?? (error as { errors?: unknown[] }).errors?.[0];
  return inner ? rootOf(inner) : error;
}

/** The protocol's name for a broker's error, or '' if no broker gave it. */
export function typeOf(error: unknown): string {
  return (rootOf(error) as { type?: string } | undefined)?.type ?? '';
}

export function isPermanent(error: unknown): boolean {
  const root = rootOf(error);
  return root instanceof Failure || (root instanceof Error && PERMANENT.test(`${root.name} ${typeOf(root)}`));
}

export function rootMessage(error: unknown): string {
  return messageOf(rootOf(error)).split('\n')[0] || 'connection failed';
}

/** The right whose lack caused the error, if that is what it is. */
export function missingAcl(error: unknown, { topic, right, group }: Access): string | undefined {
  const type = typeOf(error);
  if (type === 'GROUP_AUTHORIZATION_FAILED') return `READ on ${group}`;
  return type === 'TOPIC_AUTHORIZATION_FAILED' ? `${right} on the topic ${topic}` : undefined;
}
