import { expect } from '@playwright/test'
import {
  allDone,
  button,
  cell,
  drop,
  expectStatus,
  linkTo,
  sampleCell,
  seriousViolations,
  test,
  type,
} from './support.ts'

test('the first screen is already training, on threads', async ({ page }) => {
  await page.goto('/')
  await expect(page.locator('[data-demo]')).toHaveAttribute('data-demo', /epoch \d\d/, { timeout: 30_000 })
  await expect(page.getByText(/WASM SIMD · \d+ thread/)).toBeVisible()
  expect(await page.evaluate('crossOriginIsolated')).toBe(true)
  expect(await seriousViolations(page)).toEqual([])
})

test('dropping penguins.csv and picking a column gives a tree and its test score', async ({ page }) => {
  await page.goto('/')
  await drop(page, 'penguins.csv')
  await button(page, 'species').click()
  await expect(cell(page, 'evaluate')).toContainText(/9\d\.\d% right on 86 rows it has not seen/)
  await expect(cell(page, 'evaluate')).toContainText('Always guessing Adelie would score 44.2%')
  await allDone(page)
  const tree = cell(page, 'decision-tree')
  await expect(tree).toHaveAttribute('data-backend', 'wasm')
  await tree.getByRole('button', { name: /predicts Gentoo/ }).click()
  await expect(tree).toContainText(/Selected: flipper_length_mm > .* → Gentoo/)
  for (const colorScheme of ['light', 'dark'] as const) {
    await page.emulateMedia({ colorScheme })
    expect(await seriousViolations(page)).toEqual([])
  }
})

test('the iris tree has the known shape, and can be stepped and scrubbed', async ({ page }) => {
  await page.goto(
    linkTo([sampleCell('iris'), { id: 'tree', op: 'DecisionTreeClassifier', inputs: { table: 'data' } }]),
  )
  await allDone(page)
  const tree = cell(page, 'tree')
  await expect(tree).toContainText('9 leaves, depth 5')
  await expect(
    tree.getByRole('button', { name: 'petal_length ≤ 2.45: 50 rows, predicts setosa' }),
  ).toBeVisible()
  await expect(
    tree.getByRole('button', { name: /^petal_length > 2.45 and petal_width ≤ 1.75: 54 rows/ }),
  ).toBeVisible()

  await tree.getByRole('button', { name: /: 48 rows, predicts versicolor/ }).click()
  await page.keyboard.press('f')
  await expect(tree.getByRole('button', { name: /: 47 rows, predicts versicolor/ })).toBeVisible()

  await tree.getByRole('slider', { name: 'Training timeline' }).fill('0')
  await expect(tree.locator('.node')).toHaveCount(1)
  await button(tree, 'Step').click()
  await expect(tree.locator('.node')).toHaveCount(3)
  await button(tree, 'Play').click()
  await expect(tree).toContainText('split 8')
})

test('k-means on wine, made by clicking, gives the known answer', async ({ page }) => {
  await page.goto('/')
  await button(page, 'Wine').click()
  await button(page, 'Find clusters').click()
  await button(page, 'Compare the clusters with class').click()
  await expect(cell(page, 'k-means')).toContainText('inertia 1277.93')
  await expect(cell(page, 'k-means').locator('.centre')).toHaveCount(3)
  await expect(cell(page, 'evaluate')).toContainText('172 of 178')
  await expect(cell(page, 'evaluate')).toContainText('Adjusted Rand index 0.897')
})

test('MNIST unfolds live through PCA and t-SNE, and can be paused, stepped and stopped', async ({ page }) => {
  await page.goto('/')
  await button(page, 'MNIST').click()
  await button(page, 'Map the rows with t-SNE').click()
  await expect(cell(page, 'pca')).toContainText('50 components with 83.2% of the variance', {
    timeout: 60_000,
  })
  const map = cell(page, 't-sne')
  const label = map.locator('.transport-label')
  await expect(label).toHaveText(/iteration \d+/, { timeout: 60_000 })
  await button(map, 'Pause').click()
  await expectStatus(map, 'paused')
  await page.waitForTimeout(500)
  const pausedAt = Number((await label.innerText()).split(' ')[1])
  await button(map, 'Step').click()
  await expect(label).toHaveText(`iteration ${pausedAt + 1}`)
  await button(map, 'Resume').click()
  await expectStatus(map, 'done')
  await expect(map).toContainText(/KL divergence 1\.[67]\d* after 1,000 iterations/)
  // A label is drawn only where it does not collide with another, so ten labels are ten separate clusters.
  await expect(map.locator('.class-label')).toHaveCount(10)
  await map.locator('.class-label').first().hover({ force: true })
  await expect(map.locator('.tooltip canvas')).toBeVisible()

  await type(map, 'Iterations', '20000')
  await button(map, 'Stop').click()
  await expect(map).toContainText('Stopped')
  await button(map, 'Run again').click()
  await expectStatus(map, 'running')
})

test('a network learns digits, with training and validation curves', async ({ page }) => {
  await page.goto('/')
  await button(page, 'Digits').click()
  await button(page, 'Train a neural network').click()
  await expect(cell(page, 'evaluate')).toContainText(/9[5-9]\.\d% right on 450 rows/, { timeout: 60_000 })
  await allDone(page)
  const network = cell(page, 'neural-network')
  await expect(
    network.getByRole('img', { name: /loss by epoch: training 0\.0.*validation 0\./ }),
  ).toBeVisible()
  const boundary = () =>
    network
      .locator('canvas')
      .first()
      .evaluate((canvas) => canvas.toDataURL())
  const learned = await boundary()
  await network.getByRole('slider', { name: 'Training timeline' }).fill('1')
  await expect(network.locator('.transport-label')).toHaveText('epoch 1')
  await expect.poll(boundary).not.toBe(learned)
})
