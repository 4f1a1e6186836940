import { sum } from 'd3-array'
import { formatCount, plural } from '../core/words.ts'
import type { Confusion } from '../notebook/steps/scores.ts'
import { Probe } from './probe.tsx'
import type { Marking } from './probe.tsx'
import { fitText, widestText } from './text.ts'

const MOST_CLASSES = 40
const LABEL_WIDTH = 120

function layOut({ actual, predicted, counts }: Confusion, width: number) {
  const left = Math.ceil(Math.min(widestText(actual), LABEL_WIDTH, width * 0.3)) + 30
  const columnLabel = Math.min(widestText(predicted), LABEL_WIDTH)
  const numberWidth = widestText([formatCount(Math.max(...counts.flat()))], 14)
  const wanted = Math.max(columnLabel + 12, numberWidth + 14, predicted.length > 5 ? 44 : 72)
  const cellWidth = Math.max(Math.min(wanted, (width - left) / predicted.length), numberWidth * 0.75 + 6, 18)
  const turnsLabels = columnLabel + 4 > cellWidth
  const cellHeight = Math.min(actual.length > 5 ? 28 : 36, cellWidth)
  return {
    left,
    top: 22 + (turnsLabels ? Math.ceil(columnLabel) + 8 : 20),
    cellWidth,
    cellHeight,
    turnsLabels,
    isTight: cellWidth < numberWidth + 8,
  }
}

export function shownPart(whole: Confusion): Confusion {
  const first = <Item,>(items: readonly Item[]) => items.slice(0, MOST_CLASSES)
  return {
    actual: first(whole.actual),
    predicted: first(whole.predicted),
    counts: first(whole.counts).map(first),
  }
}

export function ConfusionMatrix({
  confusion: whole,
  width,
  marking,
}: {
  confusion: Confusion
  width: number
  marking?: Marking
}) {
  const confusion = shownPart(whole)
  const { actual, predicted, counts } = confusion
  const { left, top, cellWidth, cellHeight, turnsLabels, isTight } = layOut(confusion, width)
  const [across, down] = [cellWidth * predicted.length, cellHeight * actual.length]
  const isCut = whole.actual.length > MOST_CLASSES || whole.predicted.length > MOST_CLASSES
  const wrong = sum(whole.counts, (row, index) => sum(row) - (row[index] ?? 0))
  const describe = (row: number, column: number) =>
    `${actual[row]}, predicted as ${predicted[column]}: ${plural(counts[row][column], 'row')}`
  const selectedAt = (row: number, column: number) => marking?.selected?.[row * predicted.length + column]
  return (
    <>
      <svg
        className="confusion"
        width={left + across}
        height={top + down}
        role="img"
        aria-label={`Confusion matrix, with ${plural(wrong, 'row')} off the diagonal`}
      >
        <g className="axes">
          <text x={left + across / 2} y={12} textAnchor="middle" className="heading">
            {isCut ? `predicted (the first ${MOST_CLASSES} classes)` : 'predicted'}
          </text>
          <text
            transform={`translate(11 ${top + down / 2}) rotate(-90)`}
            textAnchor="middle"
            className="heading"
          >
            actual
          </text>
          {predicted.map((label, column) => (
            <text
              key={column}
              transform={`translate(${left + cellWidth * (column + 0.5)} ${top - (turnsLabels ? 6 : 11)}) rotate(${turnsLabels ? -90 : 0})`}
              dy="0.35em"
              textAnchor={turnsLabels ? 'start' : 'middle'}
            >
              {fitText(label, LABEL_WIDTH)}
            </text>
          ))}
          {actual.map((label, row) => (
            <text key={row} x={left - 8} y={top + cellHeight * (row + 0.5)} dy="0.35em" textAnchor="end">
              {fitText(label, left - 30)}
            </text>
          ))}
        </g>
        {counts.flatMap((cells, row) =>
          cells.map((count, column) => (
            <g
              key={`${row} ${column}`}
              transform={`translate(${left + cellWidth * column} ${top + cellHeight * row})`}
            >
              <title>{describe(row, column)}</title>
              <rect
                className={row === column && row < (confusion.pairs ?? Infinity) ? 'right' : 'wrong'}
                x={1}
                y={1}
                width={cellWidth - 2}
                height={cellHeight - 2}
                rx={3}
                fillOpacity={count && 0.1 + (0.4 * count) / sum(cells)}
              />
              {Boolean(selectedAt(row, column)) && (
                <path
                  className="selected-share"
                  d={`M2 ${cellHeight - 2.5}h${Math.max(((cellWidth - 4) * selectedAt(row, column)!) / count, 2)}`}
                />
              )}
              <text
                className={count ? '' : 'zero'}
                x={cellWidth / 2}
                y={cellHeight / 2}
                dy="0.35em"
                textAnchor="middle"
                style={{ fontSize: isTight ? 10 : 14 }}
              >
                {formatCount(count)}
              </text>
            </g>
          )),
        )}
      </svg>
      {marking && (
        <Probe
          label="Cell of the matrix"
          size={{ width: left + across, height: top + down }}
          area={{ left, top, width: across, height: down }}
          across={predicted.length}
          down={actual.length}
          describe={(index) => describe(Math.floor(index / predicted.length), index % predicted.length)}
          marking={marking}
        />
      )}
    </>
  )
}
