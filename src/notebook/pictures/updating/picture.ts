// What is believed after some of the rows: each density beside the prior's, and how its interval has narrowed.
import { formatCount, plural } from '../../../core/words.ts'
import { loadDistributions } from '../../../compute/distributions.ts'
import type { Distribution } from '../../../compute/distributions.ts'
import { chanceAhead } from '../../../ml/updating/contest.ts'
import { contendersOf, families, intervalOf } from '../../../ml/updating/families.ts'
import type { Moment } from '../../../ml/updating/history.ts'
import type { UpdatingDetail } from '../../steps/updating/run.ts'
import { formatChance, formatLevel, isShare, subjectOf, writerFor } from '../../steps/updating/wording.ts'
import { classColouring } from '../colouring.ts'
import type { Axis, PictureBase } from '../shapes.ts'
import { viewChoice } from '../source.ts'
import type { ResultSource } from '../source.ts'
import { closeIn, densityOver, tallestOf, wholeRange } from './axes.ts'
import type { Point } from './axes.ts'
import { captionAt } from './caption.ts'

const A_FEW_ROWS = 3

export type Reach = readonly [low: number, middle: number, high: number]

export interface BeliefLine {
  readonly label: string
  readonly paint: number
  readonly density: readonly Point[]
  /** At each moment up to this one. */
  readonly reaches: readonly Reach[]
  /** Its row of the table, under `headings`. */
  readonly cells: readonly string[]
}

export interface UpdatingPicture extends PictureBase {
  readonly kind: 'updating'
  /** Changes when the replay is of something else, but not with the prior. */
  readonly story: string
  /** The rows seen by each moment. */
  readonly rowCounts: readonly number[]
  readonly frameLabel: string
  readonly isShare: boolean
  readonly axis: Axis
  readonly tallest: number
  /** Holds still during a replay. */
  readonly wholeAxis: Axis
  readonly priors: readonly (readonly Point[])[]
  readonly lines: readonly BeliefLine[]
  readonly headings: readonly string[]
  readonly caption: string
}

/** The groups for one quantity, or else all the categories of one group. */
function linesToShow({ result, inputs, view }: ResultSource<UpdatingDetail>) {
  const { history, by } = result.detail!
  const { family, column, quantities, groups } = history
  const paints = (name: string) => classColouring(inputs.table().column(name)).labels
  if (family === 'dirichlet-multinomial' && by === null) {
    const known = paints(column)
    const labels = quantities.map((quantity) => quantity.slice(`${column} = `.length))
    const lines = labels.map((label, quantity) => ({
      label,
      paint: known.indexOf(label),
      group: 0,
      quantity,
    }))
    return { lines, heading: column, subject: `share of each ${column}`, choices: [] }
  }
  const choice = viewChoice(view, 'quantity', 'Show', quantities)
  const [quantity, known] = [quantities.indexOf(choice.value), by === null ? [] : paints(by)]
  const lines = groups.map((label, group) => ({
    label: label ?? 'All rows',
    paint: label === null ? 0 : known.indexOf(label),
    group,
    quantity,
  }))
  return {
    lines,
    heading: by ?? 'Of',
    subject: subjectOf(family, choice.value),
    choices: quantities.length > 1 ? [choice] : [],
  }
}

export async function updatingPicture(source: ResultSource<UpdatingDetail>): Promise<UpdatingPicture> {
  const { result, view, remember, pacer } = source
  const detail = result.detail!
  const { history, by, level } = detail
  const { family, column, groups, moments } = history
  const last = moments.length - 1
  const frame = typeof view.frame === 'number' ? Math.min(Math.max(Math.floor(view.frame), 0), last) : last
  const now = moments[frame]
  const { lines, heading, subject, choices } = linesToShow(source)
  const distributions = await loadDistributions()
  const marginalsAt = ({ beliefs }: Moment) =>
    lines.map(({ group, quantity }) => families[family].marginal(beliefs[group], quantity, distributions))
  function reachOf(marginal: Distribution): Reach {
    const [low, high] = intervalOf(marginal, level)
    // A very weak prior may have no mean.
    return [low, Number.isFinite(marginal.mean) ? marginal.mean : marginal.quantile(0.5), high]
  }
  const reaches = await remember('reaches', subject, async () => {
    const all: Reach[][] = []
    for (const moment of moments) {
      all.push(marginalsAt(moment).map(reachOf))
      await pacer.checkpoint()
    }
    return all
  })

  const early =
    moments.find(({ groupRows }) => groupRows.every((rows) => rows >= A_FEW_ROWS)) ?? moments[last]
  const [priors, marginals] = [marginalsAt(moments[0]), marginalsAt(now)]
  const whole = wholeRange(family, priors[0], marginalsAt(early), marginalsAt(moments[last]))
  const domain = closeIn(isShare(family) ? [0, 1] : whole, marginals)

  const chances: number[] = []
  const contenders =
    groups.length > 1 ? contendersOf(family, now.beliefs, lines[0].quantity, distributions) : []
  for (const [at, own] of contenders.entries()) {
    chances.push(chanceAhead(own, contenders.toSpliced(at, 1)))
    await pacer.checkpoint()
  }
  const areCategories = lines.length > groups.length
  const drawn = lines.map(({ label, paint, group, quantity }, at): BeliefLine => {
    const reach = reaches[frame][at]
    const [low, middle, high] = reach.map(writerFor(family, reach[0], reach[2]))
    const rows = areCategories
      ? now.beliefs[0][quantity] - moments[0].beliefs[0][quantity]
      : now.groupRows[group]
    return {
      label,
      paint,
      density: densityOver(domain, marginals[at], reach),
      reaches: reaches.slice(0, frame + 1).map((moment) => moment[at]),
      cells: [formatCount(rows), middle, `${low} to ${high}`, ...chances.slice(at, at + 1).map(formatChance)],
    }
  })

  const interval = `${formatLevel(level)} interval`
  function verdict(): string {
    const standings = groups.length > 1 ? chances : reaches[frame].map(([, middle]) => middle)
    const { label, cells } = drawn[standings.indexOf(Math.max(...standings))]
    const [, middle, ends, chance] = cells
    if (areCategories) return `the largest share of ${column} is about ${middle}, for ${label}`
    if (groups.length === 1) return `the ${subject} is about ${middle} (${interval} ${ends})`
    return frame === 0
      ? 'the groups are all alike'
      : `the chance that ${label} has the highest ${subject} is ${chance}`
  }
  return {
    kind: 'updating',
    finding: `${frame === 0 ? 'Before any row' : `After ${plural(now.rows, 'row')}`}, ${verdict()}.`,
    choices,
    story: JSON.stringify([family, column, by]),
    rowCounts: moments.map(({ rows }) => rows),
    frameLabel:
      frame === 0 ? 'the prior' : `row ${formatCount(now.rows)} of ${formatCount(moments[last].rows)}`,
    isShare: isShare(family),
    axis: { label: subject, domain },
    tallest: tallestOf(
      domain,
      marginals,
      drawn.map(({ density }) => density),
    ),
    wholeAxis: { label: interval, domain: whole },
    priors: priors
      .filter(({ mean }, at) => priors.findIndex((other) => other.mean === mean) === at)
      .map((prior) => densityOver(domain, prior)),
    lines: drawn,
    headings: [heading, 'Rows', 'Estimate', interval, ...(groups.length > 1 ? ['Chance highest'] : [])],
    caption: captionAt(frame, detail, lines[0].quantity),
  }
}
