// Mixers make each of their features from several number columns. They are given no missing values.
import { loadAllKernels } from '../../compute/engine.ts'
import { Workspace } from '../../compute/workspace.ts'
import { summarise } from '../../table/summary.ts'
import type { Summary } from '../../table/summary.ts'
import type { Table } from '../../table/table.ts'
import type { PrepareContext } from './apply-preparation.ts'
import type { FittedColumn } from './fit-preparation.ts'
import { normalizing } from './normalizing.ts'
import type { NormalizePlan } from './normalizing.ts'
import { polynomial } from './polynomial.ts'
import type { PolynomialMixer, PolynomialPlan } from './polynomial.ts'
import type { Reader } from './preparation.ts'
import { whitening } from './whitening.ts'
import type { WhitenMixer, WhitenPlan } from './whitening.ts'

export interface Named {
  /** Of the features that it makes. */
  readonly names: readonly string[]
}

export type MixerPlan = PolynomialPlan | WhitenPlan | NormalizePlan
type Fitted = PolynomialMixer | WhitenMixer | (NormalizePlan & Named)
/** With its features' means over the training rows. */
export type Mixer = Fitted & { readonly means: readonly number[] }

export interface MixerInput extends Named {
  readonly readers: readonly Reader[]
  readonly summaries: readonly Summary[]
}

export interface Mixing<Planned, Learned> {
  fit(plan: Planned, input: MixerInput, table: Table, space: Workspace): Learned | Promise<Learned>
  /** The readers outlive `space`. */
  apply(mixer: Learned, readers: readonly Reader[], table: Table, space: Workspace): Promise<Reader[]>
}

const kinds: Record<MixerPlan['kind'], Mixing<MixerPlan, Fitted>> = {
  polynomial,
  whiten: whitening,
  normalize: normalizing,
}

/** A workspace of its own gives a mixer's memory back before the learner starts. */
async function within<Result>(
  { pacer, threads }: PrepareContext,
  work: (space: Workspace) => Promise<Result>,
) {
  await loadAllKernels()
  return Workspace.within({ signal: pacer.signal, threads }, work)
}

export async function applyMixers(
  mixers: readonly Fitted[],
  given: readonly Reader[],
  table: Table,
  context: PrepareContext,
): Promise<readonly Reader[]> {
  let readers = given
  for (const mixer of mixers) {
    const before = readers
    readers = await within(context, (space) => kinds[mixer.kind].apply(mixer, before, table, space))
  }
  return readers
}

export async function fitMixers(
  plans: readonly MixerPlan[],
  columns: readonly FittedColumn[],
  table: Table,
  context: PrepareContext,
): Promise<MixerInput & { mixers: Mixer[] }> {
  let input: MixerInput = {
    names: columns.map(({ recipe }) => recipe.column),
    readers: columns.flatMap(({ readers }) => readers),
    summaries: columns.flatMap(({ summaries }) => summaries),
  }
  const mixers: Mixer[] = []
  const values = new Float64Array(table.rowCount)
  for (const plan of plans) {
    const before = input
    const fitted = await within(context, async (space) => kinds[plan.kind].fit(plan, before, table, space))
    const readers = await applyMixers([fitted], before.readers, table, context)
    const summaries: Summary[] = []
    for (const read of readers) {
      read(values)
      summaries.push(summarise(values))
      await context.pacer.checkpoint()
    }
    mixers.push({ ...fitted, means: summaries.map(({ mean }) => mean) })
    input = { names: fitted.names, readers, summaries }
  }
  return { ...input, mixers }
}
