// A support vector machine's surface or curve, with its support vectors and its margins or tube.
import { formatNumber } from '../../core/words.ts'
import type { Verdict } from '../../ml/multiclass/verdict.ts'
import type { MachineState } from '../../ml/svm/machines.ts'
import { marginAt } from './margins.ts'
import type { ModelSource } from './source.ts'
import { surfaceParts } from './surface.ts'
import type { Surface, SurfaceParts } from './surface.ts'

// More rings than this hide the picture.
const MOST_RINGS = 300

/** Lines along which a number for each cell of the surface has one of the levels. */
export interface LevelLines extends Pick<Surface, 'side' | 'scores'> {
  readonly levels: readonly number[]
}

export interface SupportPicture extends SurfaceParts {
  readonly kind: 'support'
  readonly support: Int32Array
  /** If not, the other rows are faded. */
  readonly isRinged: boolean
  readonly boundaries: readonly LevelLines[]
  readonly margins?: LevelLines
}

/** A field for each class on view: its lead where it is predicted, and minus the winner's elsewhere. */
function boundariesOf(
  side: number,
  { values, scores, clearances }: Verdict,
  isByVotes: boolean,
): LevelLines[] {
  const winners = Float32Array.from(values)
  // Votes jump at a boundary, where the deciding pair's value passes smoothly through zero.
  const leads = winners.map((_, cell) => (isByVotes ? Math.abs(clearances[cell]) : marginAt(scores, cell)))
  // The last class's edges are all another's too.
  return [...new Set(winners)].slice(0, -1).map((code) => ({
    side,
    scores: leads.map((lead, cell) => (winners[cell] === code ? lead : -lead)),
    levels: [0],
  }))
}

function linesOf(
  side: number,
  verdict: Verdict,
  isByVotes: boolean,
): Pick<SupportPicture, 'boundaries' | 'margins'> {
  if (verdict.scores.length !== 2) {
    const margins = { side, scores: Float32Array.from(verdict.clearances), levels: [1] }
    return { boundaries: boundariesOf(side, verdict, isByVotes), margins }
  }
  const field = { side, scores: Float32Array.from(verdict.scores[1]) }
  return { boundaries: [{ ...field, levels: [0] }], margins: { ...field, levels: [-1, 1] } }
}

function crosses({ scores, levels }: LevelLines): boolean {
  return levels.some(
    (level) => scores?.some((score) => score < level) && scores.some((score) => score > level),
  )
}

function tubeInWords({ surface, cloud }: SurfaceParts, epsilon: number): string {
  const tube = `tube of ±${formatNumber(epsilon)}, inside which errors cost nothing`
  return surface ? `Choose ${cloud.colouring.name} as “Up” to see the ${tube}.` : `The band is the ${tube}.`
}

export async function supportPicture(source: ModelSource<MachineState>): Promise<SupportPicture> {
  const { state, params } = source.model.data
  const { support } = state
  const epsilon = typeof params.epsilon === 'number' ? params.epsilon : undefined
  let verdict: Verdict | undefined
  const { parts } = await surfaceParts(source, {
    score(_, prediction) {
      if (epsilon === undefined) verdict = prediction as Verdict
      return verdict?.clearances
    },
    band: (_, { values }) =>
      epsilon === undefined
        ? undefined
        : {
            low: Array.from(values, (value) => value - epsilon),
            high: Array.from(values, (value) => value + epsilon),
          },
  })
  const { surface, cloud } = parts
  // Nothing lies between two categories for a line to pass through.
  const isSmooth = !cloud.xAxis.categories && !cloud.yAxis.categories
  const lines =
    surface && verdict && isSmooth
      ? linesOf(surface.side, verdict, params.multiClass === 'ovo')
      : { boundaries: [] }
  const isRinged = support.length <= MOST_RINGS
  const words = [
    support.length > 0 && (isRinged ? 'Rings mark them.' : 'The rest are faded.'),
    lines.margins && crosses(lines.margins) && 'Dashed lines are the margins.',
    epsilon !== undefined && tubeInWords(parts, epsilon),
    parts.caption,
  ]
  return {
    ...parts,
    ...lines,
    kind: 'support',
    // The colour is at full strength from the margin on.
    surface: surface?.scores
      ? { ...surface, margins: surface.scores.map((clearance) => Math.min(Math.max(clearance, 0), 1)) }
      : surface,
    support,
    isRinged,
    caption: words.filter(Boolean).join(' '),
  }
}
