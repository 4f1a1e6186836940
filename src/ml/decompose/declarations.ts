import { limits } from '../../core/limits.ts'
import { param } from '../../core/params.ts'
import { declare } from '../algorithm.ts'

export const pca = declare({
  name: 'PCA',
  title: 'PCA',
  summary:
    'Finds the directions along which the rows differ most, so that a few columns can stand in for many.',
  task: 'embedding',
  wantsScaling: true,
  picture: 'components',
  starter: { nComponents: 50 },
  params: {
    nComponents: param.integer({
      atMostFeatures: true,
      label: 'Components',
      help: 'How many directions to keep, starting with the one that holds the most variance.',
      default: null,
      min: 1,
      max: limits.columns,
      slider: [1, 50],
      keywords: [{ value: null, label: 'All' }],
    }),
    whiten: param.boolean({
      label: 'Whiten',
      help: 'Stretches every component to a variance of 1, so that the later ones count as much as the first.',
      default: false,
    }),
  },
})
