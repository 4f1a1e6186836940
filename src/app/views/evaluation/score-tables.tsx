import { sum } from 'd3-array'
import { useState } from 'react'
import { Swatch } from '../../../charts/legend.tsx'
import { classColour } from '../../../charts/palette.ts'
import { formatCount, formatScore, plural } from '../../../core/words.ts'
import type { Retrieval } from '../../../ml/metrics/classification.ts'
import type { Panel } from '../../../notebook/pictures/evaluation.ts'

type ScoresPanel = Extract<Panel, { kind: 'scores' }>

const FIRST_CLASSES = 12
const AVERAGES = [
  ['macro', 'Macro average', 'Every class counts equally'],
  ['weighted', 'Weighted average', 'Each class counts by its rows'],
  ['micro', 'Micro average', 'All rows pooled'],
] as const

function RetrievalCells({ of: { precision, recall, f1 } }: { of: Retrieval }) {
  return [precision, recall, f1].map((score, index) => <td key={index}>{formatScore(score)}</td>)
}

function ClassTable({ names, paints, scores, areas }: NonNullable<ScoresPanel['classes']>) {
  const [showsAll, setShowsAll] = useState(false)
  const shown = showsAll ? scores.perClass : scores.perClass.slice(0, FIRST_CLASSES)
  const hidden = scores.perClass.length - shown.length
  const hasAreas = areas.some(Boolean)
  return (
    <div className="score-table">
      <table aria-label="Scores by class">
        <thead>
          <tr>
            <th>Class</th>
            <th>Precision</th>
            <th>Recall</th>
            <th>F1</th>
            {hasAreas && <th>AUC</th>}
            <th>Rows</th>
          </tr>
        </thead>
        <tbody>
          {shown.map((own, index) => (
            <tr key={index}>
              <th scope="row" className="ellipsis" title={names[index]}>
                <Swatch colour={classColour(paints[index])} /> {names[index]}
              </th>
              <RetrievalCells of={own} />
              {hasAreas && <td>{areas[index] ? formatScore(areas[index].rocAuc) : '–'}</td>}
              <td>{formatCount(own.support)}</td>
            </tr>
          ))}
        </tbody>
        <tfoot>
          {AVERAGES.map(([key, name, meaning]) => (
            <tr key={key}>
              <th scope="row" title={meaning}>
                {name}
              </th>
              <RetrievalCells of={scores[key]} />
              <td colSpan={hasAreas ? 2 : 1}>
                {formatCount(sum(scores.perClass, ({ support }) => support))}
              </td>
            </tr>
          ))}
        </tfoot>
      </table>
      {hidden > 0 && (
        <button onClick={() => setShowsAll(true)}>Show the other {plural(hidden, 'class', 'classes')}</button>
      )}
      <p className="muted">
        Precision is the share of the rows given a class that really have it. Recall is the share of a class
        that is found.
      </p>
    </div>
  )
}

export function ScoreTables({ measures, classes }: ScoresPanel) {
  return (
    <div className="closer-look">
      <div className="score-table">
        <table>
          <thead>
            <tr>
              <th>Score</th>
              <th>Model</th>
              <th>Guessing</th>
            </tr>
          </thead>
          <tbody>
            {measures.map(({ name, meaning, value, baseline }) => (
              <tr key={name}>
                <th scope="row">
                  {name} <small className="muted">{meaning}</small>
                </th>
                <td>
                  <strong>{value}</strong>
                </td>
                <td className="muted">{baseline}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {classes && <ClassTable {...classes} />}
    </div>
  )
}
