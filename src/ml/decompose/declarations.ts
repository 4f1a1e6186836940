import { limits } from '../../core/limits.ts'
import { param } from '../../core/params.ts'
import { declare } from '../algorithm.ts'

const counted = {
  atMostFeatures: true,
  label: 'Components',
  help: 'How many directions to keep, starting with the one that holds the most variance.',
  min: 1,
  max: limits.columns,
  slider: [1, 50],
} as const

const nComponents = param.integer({ ...counted, default: null, keywords: [{ value: null, label: 'All' }] })

export const pca = declare({
  name: 'PCA',
  title: 'PCA',
  summary:
    'Finds the directions along which the rows differ most, so that a few columns can stand in for many.',
  task: 'embedding',
  wantsScaling: true,
  picture: 'components',
  starter: { nComponents: 50 },
  usesGpu: true,
  params: {
    nComponents,
    whiten: param.boolean({
      label: 'Whiten',
      help: 'Stretches every component to a variance of 1, so that the later ones count as much as the first.',
      default: false,
    }),
    svdSolver: param.choice({
      label: 'Solver',
      help: 'Randomised is for a few components of a table that is both long and wide. Full keeps every digit.',
      default: 'auto',
      options: [
        { value: 'auto', label: 'Automatic' },
        { value: 'full', label: 'Full' },
        { value: 'covariance_eigh', label: 'Covariance' },
        { value: 'randomized', label: 'Randomised' },
      ],
      advanced: true,
    }),
  },
})

export const truncatedSvd = declare({
  name: 'TruncatedSVD',
  takesSparse: true,
  title: 'Truncated SVD',
  summary: 'Like PCA but without centring, which suits counts and other columns in which zero means absent.',
  task: 'embedding',
  wantsScaling: false,
  picture: 'components',
  params: {
    nComponents: param.integer({
      ...counted,
      help: 'How many directions to keep, starting with the strongest.',
      default: 2,
    }),
    algorithm: param.choice({
      label: 'Solver',
      help: 'Randomised saves time on a table that is both long and wide, and is exact on any other.',
      default: 'randomized',
      options: [
        { value: 'randomized', label: 'Randomised' },
        { value: 'arpack', label: 'Exact' },
      ],
      advanced: true,
    }),
  },
})

export const fastIca = declare({
  name: 'FastICA',
  title: 'ICA',
  summary: 'Unmixes the columns into independent components, like voices from several microphones.',
  task: 'embedding',
  wantsScaling: false,
  picture: 'components',
  starter: { nComponents: 3 },
  effort: { perRow: 20, perCell: 0.4, times: ['maxIter', 'nComponents'] },
  params: {
    nComponents: {
      ...nComponents,
      help: 'How many sources to look for, among that many principal components.',
    },
    fun: param.choice({
      label: 'Contrast',
      help: 'How being far from normal is measured. Log cosh suits most data, and the bell resists outliers.',
      default: 'logcosh',
      options: [
        { value: 'logcosh', label: 'Log cosh' },
        { value: 'exp', label: 'Bell' },
        { value: 'cube', label: 'Kurtosis' },
      ],
    }),
    algorithm: param.choice({
      label: 'Order',
      help: 'Whether the sources are found together, or each in what the earlier ones leave.',
      default: 'parallel',
      options: [
        { value: 'parallel', label: 'All at once' },
        { value: 'deflation', label: 'One by one' },
      ],
    }),
    maxIter: param.integer({
      label: 'Iterations',
      help: 'How many times the axes turn, at most.',
      default: 200,
      min: 1,
      max: 100_000,
      slider: [10, 1000],
      advanced: true,
    }),
    tol: param.real({
      label: 'Tolerance',
      help: 'Stops once no axis turns by more than this, as one minus the cosine.',
      default: 1e-4,
      min: 0,
      max: 1,
      slider: [1e-10, 0.01],
      logarithmic: true,
      advanced: true,
    }),
  },
})
