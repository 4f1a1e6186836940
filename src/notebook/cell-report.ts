import type { CoppiceError, ErrorCode } from '../core/errors.ts'
import type { JsonObject } from '../core/json.ts'
import type { Warning } from '../core/warnings.ts'
import type { Backend } from '../compute/backend.ts'
import { Run } from './run.ts'
import type { Status } from './run.ts'

export interface CellReport {
  readonly status: Status
  readonly summary: JsonObject
  readonly warnings: readonly Warning[]
  readonly error?: { readonly code: ErrorCode; readonly message: string }
  /** The result in one line. */
  readonly headline?: string
  /** For a model, the engine that ran. */
  readonly backend?: Backend
  /** For a waiting cell, the input that has no result. */
  readonly waitingFor?: string
}

export function reportOn(outcome: Run | CoppiceError): CellReport {
  const nothing = { summary: {}, warnings: [] }
  const error = outcome instanceof Run ? outcome.error : outcome
  if (error) return { status: 'error', ...nothing, error: { code: error.code, message: error.message } }
  const { status, result, plan, sources } = outcome as Run
  if (result) {
    const { summary, warnings, headline, backend } = result
    return { status, summary, warnings, headline, ...(backend && { backend }) }
  }
  const waitingFor = plan.wires.find((_, index) => sources[index]?.status !== 'done')?.cell
  return { status, ...nothing, ...(waitingFor !== undefined && { waitingFor }) }
}
