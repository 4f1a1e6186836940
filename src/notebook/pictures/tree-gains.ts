// What every other split of a node would have gained.
import { unscale } from '../../ml/prepare/preparation.ts'
import { spacedRows } from '../../table/spaced-rows.ts'
import type { Axis, Colouring } from './shapes.ts'
import type { ModelSource } from './source.ts'
import { problemOf } from './tree-problem.ts'
import { divideRows } from './tree-reader.ts'
import type { TreeReader, Way } from './tree-reader.ts'
import { SplitScorer } from './tree-split-scorer.ts'
import type { Measure } from './tree-split-scorer.ts'
import { answer, ruleOf } from './tree-words.ts'
import type { Question, Subject } from './tree-words.ts'

const MOST_CANDIDATES = 8
const CURVE_POINTS = 300
// Beyond this many rows, or rows × features, a sample stands in for the node's rows.
const MOST_ROWS = 50_000
const MOST_VALUES = 8_000_000

/** The gain at each threshold. */
export interface GainCurve {
  readonly axis: Axis
  readonly x: readonly number[]
  readonly y: readonly number[]
}

/** A feature's best split. */
export interface Candidate {
  readonly feature: number
  /** Which rows would go left: "age ≤ 9.5". */
  readonly question: string
  readonly gain: number
  /** Whether the tree splits on this feature here. */
  readonly isChosen: boolean
  readonly curve?: GainCurve
}

export interface NodeGains {
  readonly way: Way
  readonly measure: Measure
  /** The best first. */
  readonly candidates: readonly Candidate[]
  /** How many columns gain anything. */
  readonly total: number
  readonly rows: number
  /** Present if the gains are estimated from this many rows. */
  readonly sampled?: number
}

/** Keeps the best point of each stretch, so that no peak is lost. */
function curveOf(
  { name, feature }: Subject,
  thresholds: readonly number[],
  gains: readonly number[],
): Candidate['curve'] {
  const stride = Math.ceil(thresholds.length / CURVE_POINTS)
  const kept: number[] = []
  gains.forEach((gain, at) => {
    const stretch = Math.floor(at / stride)
    if (stretch === kept.length || gain > gains[kept[stretch]]) kept[stretch] = at
  })
  if (kept.length < 2) return undefined
  const x = kept.map((at) => unscale(feature, thresholds[at]))
  const margin = (x.at(-1)! - x[0]) * 0.03 || 0.5
  const isDate = feature.recipe.kind === 'number' && feature.recipe.isDate
  return {
    axis: { label: name, domain: [x[0] - margin, x.at(-1)! + margin], isDate },
    x,
    y: kept.map((at) => gains[at]),
  }
}

function candidateOn(
  subject: Subject,
  scorer: SplitScorer,
  isUnordered: boolean,
): Omit<Candidate, 'isChosen' | 'feature'> | undefined {
  const inWords = (question: Omit<Question, 'subject'>) => ruleOf([answer({ ...question, subject }, true)])
  const { values, levels } = subject
  if (isUnordered) {
    const best = scorer.bestSubset(values)
    return (
      best && {
        gain: best.gain,
        question: inWords({ threshold: NaN, goesLeft: (code) => best.left.has(code) }),
      }
    )
  }
  const { best, thresholds, gains } = scorer.scan(values)
  if (!best) return undefined
  const { gain, threshold, missingGoesLeft } = best
  const goesLeft = (value: number) => (Number.isNaN(value) ? missingGoesLeft : value <= threshold)
  return {
    gain,
    question: inWords({ threshold, goesLeft }),
    curve: levels ? undefined : curveOf(subject, thresholds, gains),
  }
}

function measureOf(colouring: Colouring, criterion: unknown): Measure {
  if (colouring.kind === 'amounts') return 'squared error'
  return criterion === 'gini' ? 'Gini impurity' : 'entropy'
}

/** The best split of each feature, whether or not the tree was free to choose it. */
export async function gainsAt(source: ModelSource, reader: TreeReader, way: Way): Promise<NodeGains> {
  const { model, pacer, remember } = source
  const { tree, colouring, features } = reader
  const { params } = model.data
  let [node, rows] = [0, reader.allRows]
  for (const turn of way) {
    rows = divideRows(rows, reader.question(node))[Number(turn !== 'L')]
    node = tree.left[node] + Number(turn !== 'L')
    await pacer.checkpoint()
  }
  const sample = spacedRows(rows.length, Math.min(MOST_ROWS, Math.ceil(MOST_VALUES / features.length))).map(
    (at) => rows[at],
  )
  const measure = measureOf(colouring, params.criterion)

  // A tree only grows during a run, so a way leads to the same rows in every frame.
  const all = await remember('gains', way, async () => {
    const leastRows = Math.ceil((Number(params.minSamplesLeaf) * sample.length) / rows.length)
    const target = colouring.kind === 'classes' ? colouring.codes : colouring.values
    const { weights, categoryCounts } = problemOf(source, reader)
    const scorer = new SplitScorer({ measure, target, weights, rows: sample, leastRows })
    const found = []
    for (const feature of features.keys()) {
      const candidate = candidateOn(reader.readSubject(feature), scorer, categoryCounts[feature] > 0)
      if (candidate && candidate.gain > 0) found.push({ ...candidate, feature })
      await pacer.checkpoint()
    }
    return found
  })
  const columnOf = ({ feature }: Candidate) => features[feature].recipe.column
  const named = new Set<string>()
  const byColumn = all
    .map((candidate) => ({
      ...candidate,
      isChosen: tree.left[node] >= 0 && candidate.feature === tree.feature[node],
    }))
    .toSorted((a, b) =>
      Math.abs(b.gain - a.gain) > 1e-12 * a.gain ? b.gain - a.gain : Number(b.isChosen) - Number(a.isChosen),
    )
    // Of a column's one-hot features, only the best.
    .filter(
      (candidate) =>
        (!named.has(columnOf(candidate)) || candidate.isChosen) && named.add(columnOf(candidate)),
    )
  const candidates = byColumn.filter(({ isChosen }, rank) => isChosen || rank < MOST_CANDIDATES)
  return {
    way,
    measure,
    candidates,
    total: byColumn.length,
    rows: rows.length,
    sampled: sample.length < rows.length ? sample.length : undefined,
  }
}
