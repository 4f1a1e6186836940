// How a network is trained: its penalties, its optimiser, its schedule and its loss.
import { param } from '../../core/params.ts'

export const MOST_EPOCHS = 1_000_000

const size = { min: 0, max: 1e6, logarithmic: true, advanced: true } as const
const share = { min: 0, max: 1, exclusive: 'max', slider: [0, 0.99], advanced: true } as const
const epochs = { max: MOST_EPOCHS, advanced: true } as const
const forAdam = { solver: ['adam', 'adamw'] }
const forSgd = { solver: ['sgd'] }
const forDecay = { schedule: ['step', 'exponential'] }

export const penaltyParams = {
  alpha: param.real({
    ...size,
    label: 'Weight penalty',
    help: 'Charges for large weights (L2), which gives a smoother model that is less apt to learn noise.',
    default: 1e-4,
    slider: [1e-6, 10],
  }),
  l1Alpha: param.real({
    ...size,
    label: 'Sparsity penalty',
    help: 'Charges for every weight by its size (L1), which drives those that do little to zero.',
    default: 0,
    slider: [1e-4, 10],
  }),
  dropout: param.real({
    ...share,
    label: 'Dropout',
    help: 'Silences this share of the hidden units at random while training, so that none can lean on another.',
    default: 0,
    slider: [0, 0.8],
  }),
}

export const solverParams = {
  solver: param.choice({
    label: 'Optimiser',
    help: 'How gradients become steps. All but SGD size the steps of each weight by its past gradients.',
    default: 'adam',
    options: [
      { value: 'adam', label: 'Adam' },
      { value: 'adamw', label: 'AdamW' },
      { value: 'sgd', label: 'SGD with momentum' },
      { value: 'adagrad', label: 'AdaGrad' },
      { value: 'rmsprop', label: 'RMSprop' },
    ],
    advanced: true,
  }),
  momentum: param.real({
    ...share,
    label: 'Momentum',
    help: 'How much of its last step each weight carries into the next.',
    default: 0.9,
    onlyFor: forSgd,
  }),
  nesterovsMomentum: param.boolean({
    label: 'Look ahead',
    help: "Applies the momentum once more in each step (Nesterov's method), which overshoots less.",
    default: true,
    advanced: true,
    onlyFor: forSgd,
  }),
  beta1: param.real({
    ...share,
    label: 'Momentum (β₁)',
    help: 'How much of its running average of the gradient Adam keeps at each step.',
    default: 0.9,
    onlyFor: forAdam,
  }),
  beta2: param.real({
    ...share,
    label: 'Step-size memory (β₂)',
    help: 'How much of its running average of the squared gradient Adam keeps at each step.',
    default: 0.999,
    slider: [0.9, 0.9999],
    onlyFor: forAdam,
  }),
  rho: param.real({
    ...share,
    label: 'Step-size memory (ρ)',
    help: 'How much of its running average of the squared gradient RMSprop keeps at each step.',
    default: 0.9,
    onlyFor: { solver: ['rmsprop'] },
  }),
  weightDecay: param.real({
    ...size,
    label: 'Weight decay',
    help: 'At each step, every weight shrinks by this share times the learning rate.',
    default: 0.01,
    slider: [1e-4, 10],
    onlyFor: { solver: ['adamw'] },
  }),
  epsilon: param.real({
    ...size,
    label: 'Epsilon',
    help: 'A small number that keeps the optimiser from dividing by zero.',
    default: 1e-8,
    exclusive: 'min',
    slider: [1e-10, 0.01],
    onlyFor: { solver: ['adam', 'adamw', 'adagrad', 'rmsprop'] },
  }),
}

export const scheduleParams = {
  schedule: param.choice({
    label: 'Schedule',
    help: 'How the learning rate falls. A cosine brings it to zero at the last epoch.',
    default: 'constant',
    options: [
      { value: 'constant', label: 'Constant' },
      { value: 'step', label: 'Steps' },
      { value: 'exponential', label: 'Exponential' },
      { value: 'cosine', label: 'Cosine' },
    ],
    advanced: true,
  }),
  decayFactor: param.real({
    ...share,
    label: 'Decay factor',
    help: 'What the learning rate is multiplied by in each period.',
    default: 0.5,
    exclusive: 'min',
    slider: [0.05, 1],
    onlyFor: forDecay,
  }),
  decayEpochs: param.integer({
    ...epochs,
    label: 'Decay period',
    help: 'How many epochs the learning rate takes to fall by the decay factor.',
    default: 50,
    min: 1,
    slider: [1, 500],
    logarithmic: true,
    onlyFor: forDecay,
  }),
  warmupEpochs: param.integer({
    ...epochs,
    label: 'Warm-up epochs',
    help: 'The learning rate climbs from zero over this many epochs, before the schedule starts.',
    default: 0,
    min: 0,
    slider: [0, 50],
  }),
}

export const lossParams = {
  loss: param.choice({
    label: 'Loss',
    help: "What a miss costs. Absolute error and Huber's loss are less swayed by outliers.",
    default: 'squared_error',
    options: [
      { value: 'squared_error', label: 'Squared error' },
      { value: 'absolute_error', label: 'Absolute error' },
      { value: 'huber', label: 'Huber' },
    ],
    advanced: true,
  }),
  huberDelta: param.real({
    ...size,
    label: 'Huber threshold',
    help: "Misses up to this size, in the target's units, are squared. Larger ones cost in proportion.",
    default: 1,
    max: 1e30,
    exclusive: 'min',
    slider: [0.01, 1000],
    onlyFor: { loss: ['huber'] },
  }),
}
