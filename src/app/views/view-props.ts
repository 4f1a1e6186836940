import type { JsonObject } from '../../core/json.ts'
import type { Picture } from '../../notebook/pictures/registry.ts'

export interface ViewProps<Shown = Picture> {
  readonly picture: Shown
  readonly cellId: string
  /** False in a widget. */
  readonly canAddCells?: boolean
  readonly view: JsonObject | undefined
  /** Changes view settings that are kept in the notebook. */
  readonly setView: (values: JsonObject) => void
  /** Tells the worker of passing matters, such as how much fits on this screen. */
  readonly hint: (values: JsonObject) => void
}
