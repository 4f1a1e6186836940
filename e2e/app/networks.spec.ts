import { expect } from '@playwright/test'
import { allDone, button, cell, linkTo, sampleCell, seriousViolations, test, type } from './support.ts'

test.use({ reducedMotion: 'reduce' })

const network = (target, params, scale = 'standard') => ({
  id: 'net',
  op: 'MLPClassifier',
  inputs: { table: 'data' },
  target,
  prepare: { scale },
  params,
})
const xor = { id: 'data', op: 'Generate', params: { shape: 'xor', rows: 200 }, view: { folded: true } }
const pixelsOf = (canvas) => canvas.evaluate((element) => element.toDataURL())

test('layers are edited in the diagram, units are explored, and earlier runs stay', async ({ page }) => {
  const params = {
    hiddenLayerSizes: [4],
    activation: 'tanh',
    learningRateInit: 0.1,
    maxIter: 60,
    trackValidation: true,
  }
  await page.goto(linkTo([xor, network('y', params)]))
  await allDone(page)
  const net = cell(page, 'net')
  const units = net.getByRole('listbox', { name: /^Units of a network/ })
  const expectLayers = (sizes) =>
    expect(units).toHaveAccessibleName(`Units of a network with layers of ${sizes}`)
  await expectLayers('2, 4, 1')
  const accuracy = net.getByRole('img', { name: /^accuracy by epoch: training (9|10)\d*\.\d%, validation/ })
  const score = (await accuracy.getAttribute('aria-label')).split(' ').at(-1)

  const plot = net.locator('.pane-scatter canvas').first()
  const whole = await pixelsOf(plot)
  await units.getByRole('option', { name: 'Layer 1, unit 3' }).hover()
  await expect(net.locator('figcaption')).toContainText(/^Layer 1, unit 3\. .*Its bias is .*from x[12]/)
  await expect(net.locator('.weight-label')).toHaveCount(3)
  await expect.poll(() => pixelsOf(plot)).not.toBe(whole)
  await page.mouse.move(0, 0)
  await units.focus()
  for (const key of ['ArrowRight', 'ArrowDown']) await page.keyboard.press(key)
  await expect(units.getByRole('option', { selected: true })).toHaveAccessibleName('Layer 1, unit 2')
  expect(await seriousViolations(page)).toEqual([])
  // Only a run that was on show for a while is kept.
  await page.waitForTimeout(700)

  await button(net, 'Remove the last layer').click()
  await expectLayers('2, 1')
  await expect(net.locator('.earlier-run')).toHaveCount(2)
  await button(net, `Hidden layers 4 ${score}`).click()
  await expectLayers('2, 4, 1')
  for (const name of ['Add a layer', 'More units in layer 1', 'More units in layer 1'])
    await button(net, name).click()
  await expectLayers('2, 6, 4, 1')
  await type(net, 'Units in layer 2', '16')
  await button(net, 'More units in layer 2').click()
  await expectLayers('2, 6, 24, 1')
  await type(net, 'Units in layer 1', 'many')
  await expect(net.getByRole('textbox', { name: 'Units in layer 1' })).toHaveValue('6')
  await type(net, 'Units in layer 1', '1')
  await button(net, 'Remove layer 1').click()
  await expectLayers('2, 24, 1')
  await button(page, 'Undo').click()
  await expectLayers('2, 1, 24, 1')
})

test('a digit drawn small and off-centre is classified', async ({ page }) => {
  await page.goto(
    linkTo([
      sampleCell('digits'),
      network('digit', { hiddenLayerSizes: [32], learningRateInit: 0.01, maxIter: 30 }, 'maxabs'),
    ]),
  )
  await allDone(page)
  const net = cell(page, 'net')
  await expect(net).toContainText('True answer: 0')
  const { x, y, width } = await net.getByRole('img', { name: /Draw on it/ }).boundingBox()
  const nought = Array.from({ length: 13 }, (_, step) => [
    0.25 + 0.13 * Math.sin(step / 1.9),
    0.3 + 0.22 * Math.cos(step / 1.9),
  ])
  for (const [step, [across, down]] of nought.entries()) {
    await page.mouse.move(x + across * width, y + down * width)
    if (step === 0) await page.mouse.down()
  }
  await page.mouse.up()
  await expect(net.locator('figcaption')).toContainText(/^It says 0, at (9|10)\d/)
  await button(net, 'Example').click()
  await expect(net).toContainText(/True answer: \d/)
})

test('a diverging run offers a lower rate, and shows no NaN', async ({ page }) => {
  await page.goto(linkTo([xor, network('y', { hiddenLayerSizes: [4], learningRateInit: 1000, maxIter: 20 })]))
  await allDone(page)
  const net = cell(page, 'net')
  await expect(net.getByRole('img', { name: /^loss by epoch/ })).toBeVisible()
  expect(await net.innerHTML()).not.toMatch(/NaN|Infinity/)
  await button(net, 'Lower it to 100').click()
  await expect(net.getByRole('textbox', { name: /^Learning rate/ })).toHaveValue('100')
})
