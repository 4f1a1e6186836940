// npm run bench:search [-- NAME ...]: how near each sampler comes to the optimum in equal trials, over 20 seeds.
import { spawn } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import * as coppice from '../dist/lib/index.js'
import { ensurePython } from './processes.js'
import { branin, forest, hartmann } from './search-problems.js'

const SEEDS = 20

const digits = await coppice.readTable(
  readFileSync(join(import.meta.dirname, '../public/samples/digits.csv')),
)
const problems = {
  branin: { ...branin, trials: 50 },
  hartmann: { ...hartmann, trials: 100 },
  forest: { ...forest(coppice, digits, 'digit'), trials: 30 },
}
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(problems)
const stranger = names.find((name) => !Object.hasOwn(problems, name))
if (stranger) {
  console.error(`There is no problem "${stranger}". There are ${Object.keys(problems).join(', ')}.`)
  process.exit(1)
}

const peer = spawn(ensurePython(), [join(import.meta.dirname, 'python/optuna_peer.py')], {
  stdio: ['pipe', 'pipe', 'inherit'],
})
const lines = createInterface({ input: peer.stdout })[Symbol.asyncIterator]()

async function hear() {
  const { done, value } = await lines.next()
  if (done) throw new Error('Optuna stopped. Is it installed?')
  return JSON.parse(value)
}

function tell(message) {
  peer.stdin.write(`${JSON.stringify(message)}\n`)
  return hear()
}

async function byOptuna({ objective, space, trials }, seed) {
  let answer = await tell({ space, trials, seed })
  for (let trial = 0; trial < trials; trial++) answer = await tell(await objective(answer))
  return answer
}

const by =
  (sampler) =>
  async ({ objective, space, trials }, seed) =>
    (await coppice.search(objective, space, { sampler, trials, seed, threads: 1 })).best.value

function describe(gaps, ofRandom) {
  const mean = gaps.reduce((sum, gap) => sum + gap) / SEEDS
  const error = Math.sqrt(gaps.reduce((sum, gap) => sum + (gap - mean) ** 2, 0) / (SEEDS - 1) / SEEDS)
  const sorted = gaps.toSorted((a, b) => a - b)
  const median = (sorted[SEEDS / 2 - 1] + sorted[SEEDS / 2]) / 2
  const wins = gaps === ofRandom ? '' : gaps.filter((gap, seed) => gap < ofRandom[seed]).length
  return `${mean.toPrecision(3)} ± ${error.toPrecision(2)} | ${median.toPrecision(3)} | ${wins}`
}

const contestants = {
  Random: by('random'),
  TPE: by('tpe'),
  [`Optuna ${await hear()} TPE`]: byOptuna,
  'Gaussian process': by('gp'),
}
console.log('| Problem | Trials | Sampler | Mean ± standard error | Median | Seeds ahead of random |')
console.log('| --- | --- | --- | --- | --- | --- |')
for (const name of names) {
  const problem = problems[name]
  let ofRandom
  for (const [label, bestBy] of Object.entries(contestants)) {
    const gaps = []
    for (let seed = 0; seed < SEEDS; seed++) gaps.push((await bestBy(problem, seed)) - problem.lowest)
    ofRandom ??= gaps
    console.log(`| ${name} | ${problem.trials} | ${label} | ${describe(gaps, ofRandom)} |`)
  }
}
peer.stdin.end()
