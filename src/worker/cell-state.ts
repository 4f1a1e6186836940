import type { CoppiceError } from '../core/errors.ts'
import { algorithmOf } from '../ml/prepare/provenance.ts'
import { reportOn } from '../notebook/cell-report.ts'
import type { CellReport } from '../notebook/cell-report.ts'
import type { Hold } from '../notebook/guard.ts'
import { Run } from '../notebook/run.ts'
import type { StepResult } from '../notebook/step.ts'
import type { Column, ColumnInfo } from '../table/column.ts'
import { holdsClasses } from '../table/labels.ts'
import { pixelColumns } from '../table/pixels.ts'
import { Table } from '../table/table.ts'
import { knownSteps } from './known-steps.ts'

export interface ColumnOutline extends ColumnInfo {
  readonly holdsClasses: boolean
  /** A category's values, if they are few enough to pick from. */
  readonly levels?: readonly string[]
}

/** What the page needs to know of a table to offer sensible settings and steps. */
export interface TableOutline {
  readonly rowCount: number
  readonly columns: readonly ColumnOutline[]
  /** Whether the features share one unit already, as pixels and components do. */
  readonly sharesUnit: boolean
  /** Whether a step has scaled the features. */
  readonly isScaled?: boolean
}

/** All that the page knows of a cell's run. Big arrays stay in the worker. */
export interface CellState extends Omit<CellReport, 'summary'> {
  /** Changes whenever the cell starts afresh. It is 0 for a cell that cannot run. */
  readonly runId: number
  readonly progress: number
  readonly label: string
  readonly seconds: number
  readonly stopped: boolean
  readonly hold?: Hold
  readonly frameCount: number
  /** Changes whenever the frames or the interim result do. */
  readonly frameVersion: number
  readonly tables: Readonly<Record<string, TableOutline>>
  readonly savedModel?: StepResult['savedModel']
}

const MOST_PICKABLE_LEVELS = 300

function pickableLevels(column: Column): readonly string[] | undefined {
  return column.type === 'category' && column.levels.length <= MOST_PICKABLE_LEVELS
    ? column.levels
    : undefined
}

const isScaler = (op: string) =>
  knownSteps.some(({ declaration }) => declaration.op === op && declaration.model?.transforms?.scales)
const isScaled = ({ madeBy = [] }: Column) => madeBy.some((stamp) => isScaler(algorithmOf(stamp)))

const outlines = new WeakMap<Table, TableOutline>()

export function outlineOf(table: Table): TableOutline {
  const known = outlines.get(table)
  if (known) return known
  const features = table.columns.filter(({ role }) => role === 'feature')
  const pixels = new Set(pixelColumns(features)?.names)
  const outline = {
    rowCount: table.rowCount,
    columns: table.columns.map((info, index) => ({
      ...info,
      holdsClasses: !pixels.has(info.name) && holdsClasses(table.data[index]),
      levels: pickableLevels(table.data[index]),
    })),
    isScaled: table.data.some((column) => column.role === 'feature' && isScaled(column)),
    sharesUnit: pixels.size > 0 || features.every(({ name }) => /^component\d+$/.test(name)),
  }
  outlines.set(table, outline)
  return outline
}

export function stateOf(outcome: Run | CoppiceError): CellState {
  const { summary: _, ...report } = reportOn(outcome)
  const run = outcome instanceof Run ? outcome : undefined
  const outputs = Object.entries(run?.outputs ?? {})
  return {
    ...report,
    savedModel: run?.result?.savedModel,
    runId: run?.id ?? 0,
    progress: run?.progress ?? 0,
    label: run?.label ?? '',
    seconds: run?.seconds ?? 0,
    stopped: run?.stopped ?? false,
    hold: run?.hold,
    frameCount: run?.timeline.frames.length ?? 0,
    frameVersion: run ? run.timeline.version + run.interimCount : 0,
    tables: Object.fromEntries(
      outputs.flatMap(([name, output]) => (output instanceof Table ? [[name, outlineOf(output)]] : [])),
    ),
  }
}

/** Differs whenever `stateOf` would tell the page something new. */
export function stampOf(outcome: Run | CoppiceError): string {
  if (!(outcome instanceof Run)) return outcome.message
  const { id, status, hold, stopped, progress, timeline, sources } = outcome
  return [
    id,
    status,
    hold?.action,
    stopped,
    progress,
    timeline.version + outcome.interimCount,
    ...sources.map((source) => source?.status === 'done'),
  ].join()
}
