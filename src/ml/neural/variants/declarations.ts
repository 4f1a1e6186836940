import { param } from '../../../core/params.ts'
import { declare, entry } from '../../algorithm.ts'
import { mlpClassifier } from '../declarations.ts'

const { hiddenLayerSizes, activation, learningRateInit, maxIter, batchSize, alpha } = mlpClassifier.params

const layers = (label: string, help: string, usual: readonly number[]) =>
  param.integers({ ...hiddenLayerSizes, label, help, default: usual })

const training = (rate: number) => ({
  learningRateInit: { ...learningRateInit, default: rate },
  maxIter: {
    ...maxIter,
    label: 'Epochs',
    help: 'An epoch is one pass over the rows. The learning rate falls to nothing over this many.',
    default: 100,
  },
  batchSize: {
    ...batchSize,
    help: 'How many rows each step learns from. Automatic is a tenth of them, from 32 to 256.',
  },
})

export type TrainingParams = ReturnType<typeof training>

const smooth: typeof activation = { ...activation, default: 'gelu' }
const network = { wantsScaling: true, prefersText: true }

const bayesian = {
  ...network,
  title: 'Bayesian neural network',
  picture: 'doubt',
  starter: { maxIter: 500 },
  effort: { perRow: 4, perCell: 0.1, times: ['maxIter', 'hiddenLayerSizes'] },
  params: {
    hiddenLayerSizes: layers(hiddenLayerSizes.label, hiddenLayerSizes.help, [24, 24]),
    activation: smooth,
    priorScale: param.real({
      label: 'Prior scale',
      help: 'How large the weights are thought to be before seeing the data. Higher allows sharper bends, and more doubt.',
      default: 3,
      min: 1e-3,
      max: 1e3,
      slider: [0.1, 10],
      logarithmic: true,
    }),
    ...training(0.03),
    klWeight: param.real({
      label: 'Weight of the prior',
      help: 'At 1 this is variational inference as it should be. Lower fits the rows more closely, and doubts less.',
      default: 1,
      min: 0,
      max: 1e3,
      slider: [0.001, 1],
      logarithmic: true,
      advanced: true,
    }),
    nDraws: param.integer({
      label: 'Networks drawn',
      help: 'A prediction is the mean of this many networks, drawn from what was learned.',
      default: 50,
      min: 2,
      max: 1000,
      slider: [2, 200],
      advanced: true,
    }),
  },
}

export const bayesianMlpClassifier = declare({
  ...bayesian,
  name: 'BayesianMLPClassifier',
  summary:
    'Learns a range for each weight instead of one value, and so can tell where it does not know the class.',
  task: 'classification',
})

export const bayesianMlpRegressor = declare({
  ...bayesian,
  name: 'BayesianMLPRegressor',
  summary:
    'Learns a range for each weight instead of one value, and so can tell how far off each number may be.',
  task: 'regression',
})

const experts = {
  ...network,
  title: 'Mixture of experts',
  picture: 'experts',
  starter: { maxIter: 300 },
  effort: { perRow: 100, perCell: 1, times: ['maxIter', 'nExperts', 'hiddenLayerSizes'] },
  params: {
    nExperts: param.integer({
      label: 'Experts',
      help: 'How many small models share the rows between them.',
      default: 6,
      min: 1,
      max: 64,
      slider: [1, 12],
    }),
    hiddenLayerSizes: layers(
      "Experts' layers",
      'The hidden layers of each expert. With none, an expert is linear.',
      [],
    ),
    gateLayerSizes: layers(
      "Gate's layers",
      'The hidden layers of the gate. With none, the borders between experts are straight.',
      [],
    ),
    activation: { ...activation, advanced: true },
    ...training(0.1),
    alpha: { ...alpha, default: 0.01 },
  },
}

export const mixtureOfExpertsClassifier = declare({
  ...experts,
  name: 'MixtureOfExpertsClassifier',
  summary: 'Trains several simple classifiers, and a gate that learns which of them to trust with each row.',
  task: 'classification',
})

export const mixtureOfExpertsRegressor = declare({
  ...experts,
  name: 'MixtureOfExpertsRegressor',
  summary: 'Trains several simple regressors, and a gate that learns which of them to trust with each row.',
  task: 'regression',
})

export const autoencoder = declare({
  ...network,
  name: 'Autoencoder',
  title: 'Autoencoder',
  summary:
    'Trains a network to squeeze each row into a few numbers and rebuild it from them. Those numbers make a map.',
  task: 'embedding',
  picture: 'map',
  effort: { perRow: 4, perCell: 0.15, times: ['maxIter', 'hiddenLayerSizes'] },
  params: {
    nComponents: param.integer({
      label: 'Components',
      help: 'How many numbers each row is squeezed into. The picture shows the first three.',
      default: 2,
      min: 1,
      max: 4096,
      slider: [1, 32],
    }),
    hiddenLayerSizes: layers(
      'Hidden layers',
      'The layers on the way in, which are mirrored on the way out. With none, it finds the plane of PCA.',
      [64, 32],
    ),
    activation: smooth,
    ...training(0.005),
  },
})

export type BayesianDeclaration = typeof bayesianMlpClassifier | typeof bayesianMlpRegressor
export type ExpertsDeclaration = typeof mixtureOfExpertsClassifier | typeof mixtureOfExpertsRegressor

const [ofBayesian, ofExperts] = [() => import('./bayesian.ts'), () => import('./experts.ts')]

export const networkVariants = {
  BayesianMLPClassifier: entry(bayesianMlpClassifier, async () => (await ofBayesian()).learner),
  BayesianMLPRegressor: entry(bayesianMlpRegressor, async () => (await ofBayesian()).learner),
  MixtureOfExpertsClassifier: entry(mixtureOfExpertsClassifier, async () => (await ofExperts()).learner),
  MixtureOfExpertsRegressor: entry(mixtureOfExpertsRegressor, async () => (await ofExperts()).learner),
  Autoencoder: entry(autoencoder, async () => (await import('./autoencoder.ts')).learner),
}
