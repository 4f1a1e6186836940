// Parquet stores durations as bare integers. pyarrow and Polars keep their unit in an Arrow schema beside the table.
import { FlatTable } from '../arrow/flat-table.ts'
import { viewOf } from '../read-job.ts'

const DURATION = 18
/** By Arrow's TimeUnit. */
const UNITS = ['s', 'ms', 'us', 'ns']
const MESSAGE_START = 8

/** For each column, such as 'ns' if it holds durations. A schema that cannot be read tells nothing. */
export function durationUnits(base64 = ''): (string | undefined)[] {
  try {
    const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0))
    const fields = new FlatTable(viewOf(bytes), MESSAGE_START).table(2)?.tables(1) ?? []
    return fields.map((field) => (field.byte(2) === DURATION ? UNITS[field.table(3)!.byte(0, 1)] : undefined))
  } catch {
    return []
  }
}
