// Damaged input is accepted or refused with a CoppiceError, within caps on time and memory.
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, expect, onTestFinished, test } from 'vitest'
import { Chance, seedsFrom } from '../support/chance.ts'
import { buildSubject, Capped } from './capped.ts'
import { inputs } from './inputs.ts'

const QUICK_CASES = { readers: 500, formulas: 500, links: 200, models: 300 }

const folder = mkdtempSync(join(tmpdir(), 'coppice-fuzz-'))
afterAll(() => rmSync(folder, { recursive: true }))
const script = await buildSubject(folder)

test.each(Object.keys(inputs))('%s', { timeout: 0 }, async (target) => {
  const capped = new Capped(script)
  onTestFinished(() => capped.close())
  const seeds = seedsFrom('COPPICE_FUZZ', QUICK_CASES[target])
  const faulty = []
  let accepted = 0
  for (const seed of seeds) {
    const input = await inputs[target](new Chance(seed))
    const { fault, isAccepted } = await capped.attempt(target, input)
    if (isAccepted) accepted++
    const about = input.json ?? input.text?.slice(0, 200) ?? input.name ?? input.options.name
    if (!fault) continue
    // Said at once, as a long run may be cut short.
    console.error(`Seed ${seed} of ${target}: ${fault}\n${about}`)
    faulty.push(seed)
  }
  expect(faulty).toEqual([])
  // Inputs that all pass, or all fail at the door, would test little.
  if (seeds.length >= 100) {
    expect(accepted / seeds.length).toBeGreaterThan(0.05)
    expect(accepted / seeds.length).toBeLessThan(0.95)
  }
})
