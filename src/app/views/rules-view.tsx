import { extent } from 'd3-array'
import { useEffect, useEffectEvent, useRef, useState } from 'react'
import type { KeyboardEvent, ReactNode } from 'react'
import { Legend, Swatch } from '../../charts/legend.tsx'
import { rampColour } from '../../charts/palette.ts'
import { RulesPlot } from '../../charts/rules-plot.tsx'
import { Sized } from '../../charts/sized.tsx'
import { formatCount, formatPercent } from '../../core/words.ts'
import type { RuleSort, RulesPicture, ShownRule } from '../../notebook/pictures/rules.ts'
import { useSelection } from '../explore/use-selection.ts'
import { addStyles } from '../lazy-styles.ts'
import css from '../styles/rules.css?inline'
import './comparing/styles.ts'
import type { ViewProps } from './view-props.ts'

addStyles(css)

const PAGE = 8
const COLUMNS: readonly (readonly [RuleSort, string])[] = [
  ['antecedent', 'If'],
  ['consequent', 'Then'],
  ['support', 'Support'],
  ['confidence', 'Confidence'],
  ['lift', 'Lift'],
]

interface PressableProps {
  readonly label?: string
  readonly isPressed?: boolean
  readonly onPress: () => void
  readonly children: ReactNode
}

/** Not a button, which a downloaded picture would leave out. */
function Pressable({ label, isPressed, onPress, children }: PressableProps) {
  function press(event: KeyboardEvent): void {
    if (event.key !== 'Enter' && event.key !== ' ') return
    event.preventDefault()
    onPress()
  }
  return (
    <span
      role="button"
      tabIndex={0}
      aria-label={label}
      aria-pressed={isPressed}
      onClick={onPress}
      onKeyDown={press}
    >
      {children}
    </span>
  )
}

/** Only the worker knows a rule's rows, so they are asked for, and selected when they come. */
function useChosenRule({ picture, cellId, hint }: ViewProps<RulesPicture>) {
  const { rules, rowCount, picked } = picture
  const { mark, select, clear } = useSelection(cellId, rowCount)
  const requests = useRef(0)
  const receive = useEffectEvent(() => {
    if (picked?.request !== requests.current) return
    select((row) => picked.rows[row] === 1, picked.name, picked.name)
    hint({ pick: null })
  })
  useEffect(() => receive(), [picked?.request])
  const chosen = rules.find(({ name }) => name === mark)
  function choose(rule: ShownRule): void {
    if (rule === chosen) clear()
    else hint({ pick: { index: rule.index, request: ++requests.current } })
  }
  return { chosen, choose }
}

export default function RulesView(props: ViewProps<RulesPicture>) {
  const { rules, sort, finding, caption } = props.picture
  const { chosen, choose } = useChosenRule(props)
  const [wantedPage, setPage] = useState(0)
  const lastPage = Math.max(Math.ceil(rules.length / PAGE) - 1, 0)
  const page = Math.min(wantedPage, lastPage)
  const listed = rules.slice(page * PAGE, (page + 1) * PAGE)
  const [low = 0, high = 0] = extent(rules, ({ lift }) => lift)
  const colourOf = (lift: number) => rampColour(high > low ? (lift - low) / (high - low) : 0.5)
  const [order, arrow] = sort.descending ? (['descending', ' ↓'] as const) : (['ascending', ' ↑'] as const)

  function sortBy(column: RuleSort): void {
    const isFigure = column !== 'antecedent' && column !== 'consequent'
    props.setView({ sort: { column, descending: column === sort.column ? !sort.descending : isFigure } })
    setPage(0)
  }
  function pickDot(rule: ShownRule): void {
    choose(rule)
    setPage(Math.floor(rules.indexOf(rule) / PAGE))
  }
  return (
    <>
      {rules.length > 0 && (
        <div className="rules-panes">
          <div className="pane">
            <table className="score-board rule-list">
              <thead>
                <tr>
                  {COLUMNS.map(([column, title]) => (
                    <th key={column} scope="col" aria-sort={column === sort.column ? order : undefined}>
                      <Pressable label={`Sort by ${title}`} onPress={() => sortBy(column)}>
                        {title}
                        {column === sort.column && arrow}
                      </Pressable>
                    </th>
                  ))}
                </tr>
              </thead>
              <tbody>
                {listed.map((rule) => (
                  <tr key={rule.index} data-chosen={rule === chosen}>
                    <th scope="row">
                      <Pressable label={rule.name} isPressed={rule === chosen} onPress={() => choose(rule)}>
                        {rule.antecedent}
                      </Pressable>
                    </th>
                    <td>{rule.consequent}</td>
                    <td>{formatPercent(rule.support)}</td>
                    <td>{formatPercent(rule.confidence)}</td>
                    <td>
                      {rule.lift.toFixed(rule.lift < 100 ? 2 : 0)} <Swatch colour={colourOf(rule.lift)} />
                    </td>
                  </tr>
                ))}
              </tbody>
            </table>
            {lastPage > 0 && (
              <div className="button-row rule-pages" data-no-export>
                <span className="muted">
                  {formatCount(page * PAGE + 1)} to {formatCount(page * PAGE + listed.length)} of{' '}
                  {formatCount(rules.length)}
                </span>
                <button disabled={page === 0} onClick={() => setPage(page - 1)}>
                  Previous
                </button>
                <button disabled={page === lastPage} onClick={() => setPage(page + 1)}>
                  Next
                </button>
              </div>
            )}
          </div>
          <div className="pane">
            <Legend colouring={{ kind: 'amounts', name: 'lift', domain: [low, high] }} />
            <Sized>{(size) => <RulesPlot {...{ size, rules, colourOf, chosen }} onPick={pickDot} />}</Sized>
          </div>
        </div>
      )}
      <figcaption>
        <strong>{chosen?.reading ?? finding}</strong> <span className="muted">{caption}</span>
      </figcaption>
    </>
  )
}
