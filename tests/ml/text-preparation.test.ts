import { expect, test } from 'vitest'
import { fit, tableFrom } from '../../src/index.ts'

const review = [
  'the soup was rich and warm and I loved it',
  'the soup was thin and cold and I left it',
  'a warm welcome and a rich cake to end with',
  'a cold welcome and a thin cake to end with',
]
const reviews = tableFrom({ review, liked: ['yes', 'no', 'yes', 'no'] })

test('empty documents and unseen words predict', async () => {
  const model = await fit('LogisticRegression', reviews, { target: 'liked' })
  const rows = tableFrom({ review: ['warm', 'cold', '', null, 'zebra'] })
  const chances = (await model.predict(rows)).values('probability:yes') as Float64Array
  expect(chances[0]).toBeGreaterThan(0.5)
  expect(chances[1]).toBeLessThan(0.5)
  expect([chances[3], chances[4]]).toEqual([chances[2], chances[2]])
})
