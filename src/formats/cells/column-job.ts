import { ownValue } from '../../core/json.ts'
import { quote } from '../../core/words.ts'
import type { Column } from '../../table/column.ts'
import { LABELS_PER_SLICE } from '../read-job.ts'
import type { ReadJob } from '../read-job.ts'
import type { ColumnChoices, DecimalMark } from '../read-options.ts'

/** What the rest of the file suggests, for a column that could be read in two ways. */
export interface Habits {
  /** The mark of the file's unambiguous numbers. Plain numbers were read with it, or else with a point. */
  readonly decimal?: DecimalMark
  /** Semicolons and decimal commas come from places that put the day first. */
  readonly isContinental: boolean
  /** The plain numbers were stored as numbers, so no decimal mark can put them in doubt. */
  readonly hasTypedNumbers?: boolean
}

export interface TypedColumn {
  readonly column: Column
  /** How the cells were read. */
  readonly choices: ColumnChoices
  readonly job: ColumnJob
}

/** The reading of one column. */
export class ColumnJob {
  readonly file: ReadJob
  readonly name: string
  readonly habits: Habits
  /** The column's own choices, over those for the whole file, over what the file declares. */
  readonly choices: ColumnChoices

  constructor(file: ReadJob, name: string, habits: Habits, declared: ColumnChoices = {}) {
    const { decimal, dateOrder, missing, columns } = file.options
    const own = ownValue(columns, name) ?? {}
    this.file = file
    this.name = name
    this.habits = habits
    this.choices = {
      ...own,
      type: own.type ?? declared.type,
      role: own.role ?? declared.role,
      decimal: own.decimal ?? decimal,
      dateOrder: own.dateOrder ?? dateOrder ?? declared.dateOrder,
      missing: own.missing ?? missing ?? declared.missing,
    }
  }

  /** `predicate` follows the column's name. A remedy repeats the earlier choices, so it can replace `columns`. */
  warn(code: string, predicate: string, remedy?: { label: string; choices: ColumnChoices }): void {
    const { columns } = this.file.options
    const changed = { ...ownValue(columns, this.name), ...remedy?.choices }
    this.file.warn(
      code,
      `${quote(this.name)} ${predicate}`,
      remedy && { label: remedy.label, params: { columns: { ...columns, [this.name]: changed } } },
    )
  }

  /** Visits a list in paced slices. */
  each<Item>(items: readonly Item[], visit: (item: Item, index: number) => void): Promise<void> {
    return this.file.inSlices(items.length, LABELS_PER_SLICE, (from, to) => {
      for (let index = from; index < to; index++) visit(items[index], index)
    })
  }
}
