// R. Jacobs, M. Jordan, S. Nowlan and G. Hinton, "Adaptive mixtures of local experts", 1991. The loss is minus the log
// of the mixture's likelihood, which makes the experts compete for each row rather than correct one another.
import { inSlices } from '../../../core/slices.ts'
import { plural } from '../../../core/words.ts'
import { matrixRow } from '../../../compute/matrix.ts'
import type { Layer } from '../../../compute/network-parameters.ts'
import type { Activation, Batch } from '../../../compute/network-pass.ts'
import { loadMaths } from '../../../compute/scalar-maths.ts'
import type { Workspace } from '../../../compute/workspace.ts'
import type { Job, Learner, Prediction, Training } from '../../algorithm.ts'
import { classify } from '../../linear/linear-model.ts'
import type { Features } from '../../prepare/preparation.ts'
import type { Scaling } from '../../prepare/scaling.ts'
import { randomLayers } from '../network.ts'
import { inputScalings, uploadInputs } from '../reach.ts'
import type { ExpertsDeclaration } from './declarations.ts'
import { batchSizeOf, describeLosses, lossAttributes, runEpochs } from './epochs.ts'
import type { Losses, Objective } from './epochs.ts'
import { regionalGate } from './first-gate.ts'
import { answersOf, likeliest, Noises, softmax } from './likelihood.ts'
import type { Answers, Outcome } from './likelihood.ts'
import { layerAttributes, outputsOf, trainableStack } from './stack.ts'
import type { Stack } from './stack.ts'

export interface ExpertsState extends Outcome, Losses {
  readonly gate: readonly Layer[]
  /** Each has an output for every class, or one for the standardised amount. */
  readonly experts: readonly (readonly Layer[])[]
  readonly activation: Activation
  readonly inputScalings: readonly Scaling[]
  /** Of a regressor: each expert's, in the target's units. */
  readonly noises: readonly number[]
}

async function mixtureLoss(
  space: Workspace,
  [gate, ...experts]: readonly Stack[],
  noises: Noises,
  answers: Answers,
): Promise<Objective> {
  const { classCount } = answers.outcome
  const maths = await loadMaths()
  const [trust, credit] = [new Float64Array(experts.length), new Float64Array(experts.length)]
  const opinions = experts.map(() => new Float64Array(classCount || 1))

  /** Leaves in the expert's opinion its error, or each class's probability less the truth. */
  function misfitOf(expert: number, outputs: Float32Array, answer: number): number {
    const opinion = opinions[expert]
    opinion.set(outputs)
    if (classCount === 0) return noises.loss(expert, (opinion[0] -= answer))
    const misfit = softmax(opinion, maths) - outputs[answer]
    opinion[answer] -= 1
    return misfit
  }

  function judgeRow([gating, ...answering]: readonly Batch[], at: number): number {
    const answer = answers.values[gating.rows.items[at]]
    const share = 1 / gating.outputs.rows
    trust.set(matrixRow(gating.outputs, at))
    for (let expert = 0; expert < experts.length; expert++)
      credit[expert] = trust[expert] - misfitOf(expert, matrixRow(answering[expert].outputs, at), answer)
    // An expert's credit is the chance that the row was its own, now that the answer is known.
    const loss = softmax(trust, maths) - softmax(credit, maths)
    for (const [expert, { slopes }] of experts.entries()) {
      const weight = share * credit[expert]
      gate.slopes.values.items[at * gate.slopes.stride + expert] = share * trust[expert] - weight
      const first = at * slopes.stride
      if (classCount === 0) slopes.values.items[first] = noises.blame(expert, opinions[expert][0], weight)
      for (let code = 0; code < classCount; code++)
        slopes.values.items[first + code] = weight * opinions[expert][code]
    }
    return share * loss
  }

  const stacks = [gate, ...experts]
  return {
    blocks: classCount > 0 ? stacks : [...stacks, noises],
    async evaluate(rows) {
      const batches: Batch[] = []
      for (const stack of stacks) batches.push(await stack.forward(rows))
      noises.startBatch()
      let loss = 0
      const judgeRows = (from: number, to: number) => {
        for (let at = from; at < to; at++) loss += judgeRow(batches, at)
      }
      await inSlices(
        space.pacer,
        rows.length,
        judgeRows,
        Math.ceil(2 ** 14 / (experts.length * (classCount + 1))),
      )
      for (const [index, stack] of stacks.entries()) await stack.backward(batches[index])
      return loss
    },
  }
}

export async function poseExperts(job: Job<ExpertsDeclaration>) {
  const { params, features, target, space, random, warn } = job
  const { activation, nExperts, hiddenLayerSizes, gateLayerSizes } = params
  const answers = answersOf(target)
  const { classCount, targetScaling } = answers.outcome
  const fixed = { ...answers.outcome, activation, inputScalings: inputScalings(features.summaries, warn) }
  const data = await uploadInputs(space, features, fixed.inputScalings)
  const layersOf = (...sizes: number[]) =>
    randomLayers([features.count, ...sizes], activation, random, space.pacer)
  const stackOf = (layers: Layer[]) => trainableStack(space, data, { layers, activation }, batchSizeOf(job))
  const firstGate =
    gateLayerSizes.length > 0
      ? await layersOf(...gateLayerSizes, nExperts)
      : [await regionalGate(space, data, nExperts, random)]
  const stacks = [await stackOf(firstGate)]
  while (stacks.length <= nExperts)
    stacks.push(await stackOf(await layersOf(...hiddenLayerSizes, classCount || 1)))
  const noises = new Noises(space, nExperts, await loadMaths())
  async function learned(losses: Losses) {
    const [gate, ...experts] = await Promise.all(stacks.map(({ parameters }) => parameters.copyOut()))
    const sizes = classCount > 0 ? [] : noises.sizes().map((size) => size * targetScaling.divisor)
    return { state: { ...fixed, ...losses, gate, experts, noises: sizes } }
  }
  return { objective: await mixtureLoss(space, stacks, noises, answers), learned }
}

async function* train(job: Job<ExpertsDeclaration>): Training<ExpertsState> {
  const { objective, learned } = await poseExperts(job)
  return yield* runEpochs(job, objective, learned)
}

/** The gate's trust in each expert for each row, and a function that gives an expert's amounts or probabilities. */
export async function consult(state: ExpertsState, features: Features, space: Workspace) {
  const { activation, classCount, targetScaling } = state
  const data = await uploadInputs(space, features, state.inputScalings)
  const gated = await classify(await outputsOf(space, data, { layers: state.gate, activation }), space)
  async function opinionOf(expert: number): Promise<Float64Array[]> {
    const outputs = await outputsOf(space, data, { layers: state.experts[expert], activation })
    if (classCount > 0) return (await classify(outputs, space)).probabilities
    return [outputs[0].map((value) => value * targetScaling.divisor + targetScaling.offset)]
  }
  return { leaders: gated.values, trusts: gated.probabilities, opinionOf }
}

async function predict(state: ExpertsState, features: Features, space: Workspace): Promise<Prediction> {
  const { leaders, trusts, opinionOf } = await consult(state, features, space)
  const mixed = Array.from({ length: state.classCount || 1 }, () => new Float64Array(features.rowCount))
  for (const [expert, trust] of trusts.entries())
    for (const [output, values] of (await opinionOf(expert)).entries())
      for (let row = 0; row < values.length; row++) mixed[output][row] += trust[row] * values[row]
  const extras = {
    expert: Float64Array.from(leaders, (expert) => expert + 1),
    trust: Float64Array.from(leaders, (expert, row) => trusts[expert][row]),
  }
  return state.classCount > 0
    ? { values: likeliest(mixed), probabilities: mixed, extras }
    : { values: mixed[0], extras }
}

export const learner = {
  train,
  attributes: (state) => ({
    ...lossAttributes(state),
    gate: layerAttributes(state.gate),
    experts: state.experts.map(layerAttributes),
    ...(state.classCount === 0 && { noises: [...state.noises] }),
  }),
  describe: (state) => `${plural(state.experts.length, 'expert')}, ${describeLosses(state)}`,
  predict,
} satisfies Learner<ExpertsDeclaration, ExpertsState>
