import type { Warn } from '../core/warnings.ts'

export type Backend = 'wasm' | 'webgpu'
export type BackendChoice = Backend | 'auto'

/** What a job may run on, and what it has. Once its GPU fails, both are WASM. */
export interface BackendUse {
  choice: BackendChoice
  ran: Backend
  readonly warn?: Warn
}
