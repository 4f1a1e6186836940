import { param } from '../../core/params.ts'
import { declare } from '../algorithm.ts'
import { classWeightParam } from '../weights.ts'

export const MOST_STEPS = 2_000_000_000

const C = param.real({
  label: 'Cost of a mistake (C)',
  help: 'High fits the training rows closely, with a narrow margin. Low gives a wide margin and a simpler model.',
  default: 1,
  min: 1e-12,
  max: 1e12,
  slider: [0.001, 1000],
  logarithmic: true,
})

const tolerance = (usual: number) =>
  param.real({
    label: 'Tolerance',
    help: 'Training ends when the decision values are within about this much of where they should be.',
    default: usual,
    min: 1e-12,
    max: 1e12,
    slider: [1e-6, 0.1],
    logarithmic: true,
    advanced: true,
  })

const classParams = <const Usual extends 'ovo' | 'ovr'>(usual: Usual) => ({
  probability: param.boolean({
    label: 'Probabilities',
    help: 'Also learns to turn decision values into probabilities, which takes five more fits.',
    default: false,
  }),
  classWeight: classWeightParam,
  multiClass: param.choice({
    label: 'More than two classes',
    help: 'A machine tells just two sides apart, so there is one for each pair of classes, or for each class.',
    default: usual,
    options: [
      { value: 'ovo', label: 'One against one' },
      { value: 'ovr', label: 'One against the rest' },
    ],
    advanced: true,
  }),
})

const kernelParams = {
  kernel: param.choice({
    label: 'Kernel',
    help: 'How two rows are compared, which decides the shapes that the model can draw.',
    default: 'rbf',
    options: [
      { value: 'rbf', label: 'Radial (RBF)' },
      { value: 'linear', label: 'Linear' },
      { value: 'poly', label: 'Polynomial' },
    ],
  }),
  C,
  gamma: param.real({
    label: 'Gamma',
    help: 'High lets each row shape only its own surroundings. “Scale” suits the spread of the columns, and “Auto” just their number.',
    default: 'scale',
    min: 0,
    max: 1e12,
    slider: [0.001, 100],
    logarithmic: true,
    keywords: [
      { value: 'scale', label: 'Scale' },
      { value: 'auto', label: 'Auto' },
    ],
    onlyFor: { kernel: ['rbf', 'poly'] },
  }),
  degree: param.integer({
    label: 'Degree',
    help: 'The highest power in the polynomial.',
    default: 3,
    min: 0,
    max: 30,
    slider: [1, 8],
    onlyFor: { kernel: ['poly'] },
  }),
  coef0: param.real({
    label: 'Constant term',
    help: 'Above zero, the polynomial has all the lower powers too.',
    default: 0,
    min: -1e12,
    max: 1e12,
    slider: [0, 5],
    onlyFor: { kernel: ['poly'] },
  }),
}

const solverParams = {
  tol: tolerance(1e-3),
  maxIter: param.integer({
    label: 'Steps, at most',
    help: 'A step adjusts two rows. −1 allows each machine 5 million steps, or 100 a row if that is more.',
    default: -1,
    min: -1,
    max: MOST_STEPS,
    slider: [1, 1e8],
    logarithmic: true,
    advanced: true,
  }),
  shrinking: param.boolean({
    label: 'Shrinking',
    help: 'Sets settled rows aside for a while, which is usually quicker.',
    default: true,
    advanced: true,
  }),
  cacheSize: param.real({
    label: 'Cache (MB)',
    help: 'The most memory for keeping comparisons between rows. It changes the speed, and never the model.',
    default: 200,
    min: 0,
    max: 3000,
    exclusive: 'min',
    slider: [10, 2000],
    logarithmic: true,
    advanced: true,
  }),
}

const machine = { wantsScaling: true, takesWeights: true, picture: 'support' }
const kernelMachine = {
  ...machine,
  title: 'Support vector machine',
  effort: { perRow: 1, perCell: 0.06, times: [], rowPower: 2 },
}

export const svc = declare({
  ...kernelMachine,
  name: 'SVC',
  summary:
    'Draws the boundary that leaves the widest margin between the classes, resting on the rows nearest to it.',
  task: 'classification',
  params: {
    ...kernelParams,
    ...classParams('ovo'),
    breakTies: param.boolean({
      label: 'Break ties',
      help: 'When the pairs give two classes as many votes, picks the one that won more clearly, not the first.',
      default: false,
      advanced: true,
      onlyFor: { multiClass: ['ovo'] },
    }),
    ...solverParams,
  },
})

export const svr = declare({
  ...kernelMachine,
  name: 'SVR',
  summary:
    'Fits the flattest curve that keeps most rows inside a tube around it, resting on the rows outside.',
  task: 'regression',
  params: {
    ...kernelParams,
    epsilon: param.real({
      label: 'Tube (epsilon)',
      help: 'Errors up to this size, in the units of the target, cost nothing.',
      default: 0.1,
      min: 0,
      max: 1e150,
      slider: [0.001, 1000],
      logarithmic: true,
    }),
    ...solverParams,
  },
})

export const linearSvc = declare({
  ...machine,
  name: 'LinearSVC',
  takesSparse: true,
  title: 'Linear support vector machine',
  summary:
    'Draws the flat boundary that leaves the widest margin between the classes, quickly even on a long table.',
  task: 'classification',
  effort: { perRow: 1000, perCell: 100, times: [] },
  params: {
    C,
    loss: param.choice({
      label: 'Loss',
      help: 'What a row pays for falling short of the margin: the distance, or its square.',
      default: 'squared_hinge',
      options: [
        { value: 'squared_hinge', label: 'Squared hinge' },
        { value: 'hinge', label: 'Hinge' },
      ],
    }),
    ...classParams('ovr'),
    fitIntercept: param.boolean({
      label: 'Intercept',
      help: 'Without one, every boundary passes through the origin.',
      default: true,
      advanced: true,
    }),
    interceptScaling: param.real({
      label: 'Intercept scaling',
      help: 'The intercept is charged for like the weight of a column that always has this value. Higher frees it.',
      default: 1,
      min: 1e-12,
      max: 1e12,
      slider: [0.1, 1000],
      logarithmic: true,
      advanced: true,
      onlyFor: { fitIntercept: [true] },
    }),
    tol: tolerance(1e-4),
    maxIter: param.integer({
      label: 'Steps, at most',
      help: 'A step looks at all the rows and adjusts all the weights. A few dozen are usually enough.',
      default: 1000,
      min: 1,
      max: MOST_STEPS,
      slider: [1, 10_000],
      logarithmic: true,
      advanced: true,
    }),
  },
})
