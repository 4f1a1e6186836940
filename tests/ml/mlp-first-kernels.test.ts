import { expect, test } from 'vitest'
import { getEngine, startWithFirstKernels } from '../../src/compute/engine.ts'
import { fit, tableFrom } from '../../src/index.ts'

test.each([{ activation: 'gelu' }, { dropout: 0.1 }, { l1Alpha: 0.1 }, { solver: 'sgd' }])(
  'with %j, a network loads the kernels that it lacks',
  async (more) => {
    startWithFirstKernels()
    expect((await getEngine()).kernels).not.toHaveProperty('dropUnits')
    const model = await fit('MLPClassifier', tableFrom({ x: [0, 1], y: ['a', 'b'] }), {
      target: 'y',
      params: { maxIter: 2, ...more },
    })
    expect(model.attributes.nIter).toBe(2)
  },
)
