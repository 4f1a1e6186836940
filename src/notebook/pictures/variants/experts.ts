// A mixture of experts: what it predicts, and on the same plane, which expert the gate trusts where.
import { Workspace } from '../../../compute/workspace.ts'
import { consult } from '../../../ml/neural/variants/experts.ts'
import type { ExpertsState } from '../../../ml/neural/variants/experts.ts'
import type { Features } from '../../../ml/prepare/preparation.ts'
import { marginAt } from '../margins.ts'
import { preparedFeatures } from '../plane.ts'
import type { ClassColouring, Curves } from '../shapes.ts'
import type { ModelSource } from '../source.ts'
import { surfaceParts } from '../surface.ts'
import type { Surface, SurfaceParts } from '../surface.ts'
import { lossesByEpoch } from './losses.ts'

export interface Expert {
  readonly colour: number
  /** Of the rows, those on which the gate trusts it most. */
  readonly share: number
  /** Along the curve: its own answers, and the same with NaN wherever another is trusted more. */
  readonly line?: { readonly everywhere: Float64Array; readonly leading: Float64Array }
}

export interface ExpertsPicture extends SurfaceParts {
  readonly kind: 'experts'
  readonly tabs: readonly string[]
  readonly losses: Curves
  readonly experts: readonly Expert[]
  /** Each row by its most trusted expert. The experts' colours come after the classes', so that none means two things. */
  readonly owners: ClassColouring
  readonly territories?: Surface
}

function askGate({ model, pacer }: ModelSource<ExpertsState>, features: Features, wantsLines = false) {
  return Workspace.within({ signal: pacer.signal }, async (space) => {
    const { leaders, trusts, opinionOf } = await consult(model.data.state, features, space)
    const lines: Expert['line'][] = []
    for (let expert = 0; wantsLines && expert < trusts.length; expert++) {
      const everywhere = (await opinionOf(expert)).at(-1)!
      lines.push({
        everywhere,
        leading: everywhere.map((value, at) => (leaders[at] === expert ? value : NaN)),
      })
    }
    return { leaders, trusts, lines }
  })
}

export async function expertsPicture(source: ModelSource<ExpertsState>): Promise<ExpertsPicture> {
  let gate: Awaited<ReturnType<typeof askGate>> | undefined
  const { parts } = await surfaceParts(source, {
    score: async (features) => void (gate = await askGate(source, features)),
    band: async (features) => void (gate = await askGate(source, features, true)),
  })
  const { leaders, trusts, lines } = gate!
  const { colouring } = parts.cloud
  const taken = colouring.kind === 'classes' ? colouring.labels : []
  const { leaders: owners } = await askGate(source, await preparedFeatures(source))
  const counts = new Int32Array(trusts.length)
  for (const owner of owners) counts[owner]++
  const reading = parts.curve
    ? "Each expert's line is bold where the gate trusts it most."
    : 'Each expert has the region where the gate trusts it most, which fades where trust is shared.'
  return {
    ...parts,
    kind: 'experts',
    caption: [reading, parts.caption].filter(Boolean).join(' '),
    tabs: ['Who answers', 'Loss'],
    losses: lossesByEpoch(source),
    experts: trusts.map((_, expert) => ({
      colour: taken.length + expert,
      share: counts[expert] / owners.length,
      line: lines[expert],
    })),
    owners: {
      kind: 'classes',
      name: 'most trusted expert',
      labels: [...taken, ...trusts.map((_, expert) => `expert ${expert + 1}`)],
      codes: owners.map((owner) => taken.length + owner),
    },
    territories: parts.surface && {
      side: parts.surface.side,
      values: Float32Array.from(leaders, (leader) => taken.length + leader),
      margins: Float32Array.from(leaders, (_, cell) => marginAt(trusts, cell)),
    },
  }
}
