export type ErrorCode =
  | 'backend-unavailable'
  | 'cancelled'
  | 'download-failed'
  | 'internal'
  | 'invalid-data'
  | 'invalid-input'
  | 'invalid-notebook'
  | 'invalid-parameter'
  | 'limit-exceeded'
  | 'missing-file'
  | 'out-of-memory'
  | 'unknown-algorithm'
  | 'unknown-column'
  | 'unreadable-file'
  | 'unsupported'

/** Every failure that Coppice reports. The message names the thing, the value received and what is allowed. */
export class CoppiceError extends Error {
  override readonly name = 'CoppiceError'
  readonly code: ErrorCode

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options)
    this.code = code
  }
}

export function toCoppiceError(thrown: unknown): CoppiceError {
  if (thrown instanceof CoppiceError) return thrown
  const message = thrown instanceof Error ? thrown.message : String(thrown)
  return new CoppiceError('internal', message, { cause: thrown })
}
