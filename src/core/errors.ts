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

export const USE_LESS = 'Use fewer rows or columns, or a smaller model.'

export function toCoppiceError(thrown: unknown): CoppiceError {
  if (thrown instanceof CoppiceError) return thrown
  const message = thrown instanceof Error ? thrown.message : String(thrown)
  const options = { cause: thrown }
  if (thrown instanceof Error && thrown.name === 'RuntimeError')
    return new CoppiceError('internal', `The engine met a fault in WebAssembly (${message}).`, options)
  if (thrown instanceof RangeError && /allocation failed|out of memory/i.test(message))
    return new CoppiceError('out-of-memory', `There is not enough memory for this. ${USE_LESS}`, options)
  return new CoppiceError('internal', message, options)
}
