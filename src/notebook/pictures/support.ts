// A support vector machine's surface or curve, with its support vectors and its margins or tube.
import { formatNumber } from '../../core/words.ts'
import type { Prediction } from '../../ml/algorithm.ts'
import type { Verdict } from '../../ml/multiclass/verdict.ts'
import type { MachineState } from '../../ml/svm/machines.ts'
import type { ModelSource } from './source.ts'
import { surfaceParts } from './surface.ts'
import type { SurfaceParts } from './surface.ts'

// More rings than this hide the picture.
const MOST_RINGS = 1500

export interface SupportPicture extends SurfaceParts {
  readonly kind: 'support'
  readonly rings: Int32Array
  /** The levels of the surface's scores at which to draw solid and dashed lines. */
  readonly boundaries: readonly number[]
  readonly margins: readonly number[]
}

/** With two classes, the decision value itself, whose sign gives a smooth boundary. */
function scoreOf(prediction: Prediction): ArrayLike<number> | undefined {
  return prediction.scores?.length === 2 ? prediction.scores[1] : (prediction as Partial<Verdict>).clearances
}

function linesInWords({ surface, cloud }: SurfaceParts, epsilon: number | undefined): string {
  if (epsilon === undefined) return surface && !cloud.showsTarget ? 'Dashed lines are the margins.' : ''
  const tube = `tube of ±${formatNumber(epsilon)}, inside which errors cost nothing`
  return surface ? `Choose ${cloud.colouring.name} as “Up” to see the ${tube}.` : `The band is the ${tube}.`
}

export async function supportPicture(source: ModelSource<MachineState>): Promise<SupportPicture> {
  const { state, params, target } = source.model.data
  const epsilon = typeof params.epsilon === 'number' ? params.epsilon : undefined
  const { parts } = await surfaceParts(source, {
    score: (_, prediction) => scoreOf(prediction),
    band: (_, { values }) =>
      epsilon === undefined
        ? undefined
        : {
            low: Array.from(values, (value) => value - epsilon),
            high: Array.from(values, (value) => value + epsilon),
          },
  })
  const { surface } = parts
  const isPair = target?.classes?.length === 2
  const hasRings = state.support.length <= MOST_RINGS
  const words = [
    hasRings ? 'Rings mark them.' : 'They are too many to ring.',
    linesInWords(parts, epsilon),
    parts.caption,
  ]
  return {
    ...parts,
    kind: 'support',
    // The colour is at full strength from the margin on.
    surface: surface?.scores
      ? {
          ...surface,
          margins: surface.scores.map((score) => Math.min(Math.max(isPair ? Math.abs(score) : score, 0), 1)),
        }
      : surface,
    rings: hasRings ? state.support : new Int32Array(0),
    boundaries: isPair ? [0] : [],
    margins: isPair ? [-1, 1] : [1],
    caption: words.filter(Boolean).join(' '),
  }
}
