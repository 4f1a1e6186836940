import { formatNumber } from '../../core/words.ts'
import type { Column } from '../../table/column.ts'
import type { Table } from '../../table/table.ts'
import { POSITIONS } from '../looking/describe.ts'
import { DAY_MS, formatValue } from '../looking/findings.ts'
import { distributionOf } from './distribution.ts'
import { gridPicture, widthFor } from './grid.ts'
import type { Grid, GridCell, GridColumn, TablePicture } from './grid.ts'
import type { ResultSource } from './source.ts'
import { textCell } from './table.ts'

const TITLES: Partial<Record<string, string>> = {
  q1: '25%',
  q3: '75%',
  lowerFence: 'lower fence',
  upperFence: 'upper fence',
  topCount: 'rows of top',
}
const BLANK = { text: '' }

function profileGrid({ inputs, result, pacer }: ResultSource): Grid {
  const described = inputs.table().data
  const profile = result.outputs.table as Table
  const spanAt = (row: number) => Number(profile.values('max')[row]) - Number(profile.values('min')[row])

  function cellOf(figure: Column, row: number): { text: string; whole?: string } {
    if (figure.type !== 'number') return textCell(figure, row) ?? BLANK
    const value = figure.values[row]
    if (Number.isNaN(value)) return BLANK
    const isDate = described[row].type === 'date'
    if (isDate && figure.name === 'deviation') return { text: `${formatNumber(value / DAY_MS)} days` }
    const isPosition = POSITIONS.some((name) => name === figure.name)
    const text = isPosition
      ? formatValue(described[row], value, spanAt(row) / (isDate ? 10 : 1) || Infinity)
      : formatNumber(value)
    return isDate ? { text } : { text, whole: String(value) }
  }

  const longest = (lengthAt: (row: number) => number) =>
    described.slice(0, 200).reduce((most, _, row) => Math.max(most, lengthAt(row)), 0)
  const figures = profile.data.slice(1).map((data): GridColumn => {
    const name = TITLES[data.name] ?? data.name
    return {
      data,
      width: widthFor(
        name.length,
        longest((row) => cellOf(data, row).text.length),
        64,
        200,
      ),
      heading: () => ({ name, sortKey: data.name, isNumber: data.type === 'number' }),
      cell: (row) => cellOf(data, row),
    }
  })
  const shapes: GridColumn = {
    width: 120,
    heading: () => ({ name: 'distribution', isNumber: false }),
    cell: (row): Promise<GridCell> => distributionOf(described[row], pacer),
  }
  return {
    rowCount: described.length,
    columns: [shapes, ...figures],
    corner: {
      name: 'column',
      width: widthFor(
        longest((row) => described[row].name.length),
        0,
        80,
        170,
      ),
      holdsNames: true,
    },
    rowName: (row) => described[row].name,
  }
}

export function profilePicture(source: ResultSource): Promise<TablePicture> {
  return gridPicture(source, () => profileGrid(source))
}
