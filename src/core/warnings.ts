import type { JsonObject } from './json.ts'

/** A change to a cell's settings that deals with a warning. The app shows it as a button. */
export interface Remedy {
  readonly label: string
  readonly params?: JsonObject
  readonly prepare?: JsonObject
  readonly features?: readonly string[]
}

/** A guess, repair or risk that the user should know of. */
export interface Warning {
  readonly code: string
  readonly message: string
  readonly remedy?: Remedy
}

export type Warn = (warning: Warning) => void
