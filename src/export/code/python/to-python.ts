// A notebook as a Python script or a Jupyter notebook, using pandas and scikit-learn.
import { CoppiceError } from '../../../core/errors.ts'
import { ownValue } from '../../../core/json.ts'
import { algorithms } from '../../../ml/registry.ts'
import { commentLines, soundRuns } from '../cells.ts'
import type { Draft, Evaluated } from '../cells.ts'
import { helperImports, helpers } from './helpers.ts'
import { writeModel, writePredict, writeTransform } from './models.ts'
import { writeEvaluate } from './scores.ts'
import { NoEquivalent, Script } from './script.ts'
import type { Block } from './script.ts'
import { writeSearch } from './search.ts'
import {
  writeCrossValidation,
  writeLeaderboard,
  writeLearningCurve,
  writeValidationCurve,
} from './selection.ts'
import { assignment, call, statement, text } from './syntax.ts'
import { tableWriters, writeSource } from './tables.ts'

type Writer = (script: Script) => unknown

const writers: Record<string, Writer> = {
  ...tableWriters,
  Evaluate: writeEvaluate,
  Predict: writePredict,
  Transform: writeTransform,
  CrossValidate: writeCrossValidation,
  CompareModels: writeLeaderboard,
  FindModel: writeLeaderboard,
  LearningCurve: writeLearningCurve,
  ValidationCurve: writeValidationCurve,
  Tune: writeSearch,
}

const CLUSTER = `if options.scheduler:
    # Cross-validation, searches and forests go wherever joblib sends them.
    from distributed import Client

    client = Client(options.scheduler)
    joblib.parallel_backend("dask")`

async function writeStep(script: Script): Promise<void> {
  const { op, group, outputs } = script.run.plan.step.declaration
  const algorithm = algorithms.find(({ name }) => name === op)
  if (algorithm) return writeModel(script, algorithm)
  const isSource = group === 'Data' && outputs[0]?.kind === 'table'
  const write: Writer | undefined = ownValue(writers, op) ?? (isSource ? writeSource : undefined)
  if (!write)
    throw new NoEquivalent(
      group === 'Look' ? 'The script draws no charts.' : `pandas and scikit-learn have no ${op}.`,
    )
  try {
    await Promise.resolve(write(script))
  } catch (error) {
    throw error instanceof CoppiceError ? new NoEquivalent(error.message) : error
  }
}

async function scriptOf(evaluated: Evaluated): Promise<Script> {
  const script = new Script(evaluated.notebook.seed ?? 0)
  for (const run of soundRuns(evaluated, (cell, message) => script.differ(message, cell))) {
    if (run.plan.cell.op === 'Note')
      script.blocks.push({ kind: 'markdown', text: run.plan.params.markdown as string })
    else await script.block(run, () => writeStep(script))
  }
  return script
}

const mentions = (code: string, name: string) => new RegExp(`\\b${name}[.(,]`).test(code)

function helpersOf({ helpers: used }: Script): string[] {
  const chosen = Object.entries(helpers)
    .filter(([name]) => used.has(name as keyof typeof helpers))
    .map(([, code]) => code)
  return chosen.some((code) => mentions(code, 'Shuffler')) ? [helpers.Shuffler, ...chosen] : chosen
}

function importsOf(script: Script, code: string): string {
  for (const name of helperImports) if (mentions(code, name)) script.use('sklearn.model_selection', name)
  const named = [...script.imports]
    .toSorted(([a], [b]) => (a < b ? -1 : 1))
    .map(([module, names]) => {
      const items = [...names].filter((name) => mentions(code, name)).toSorted()
      const line = `from ${module} import ${items.join(', ')}`
      if (items.length === 0) return ''
      return line.length < 100 ? line : statement({ open: `from ${module} import (`, items, close: ')' })
    })
  return [
    'import argparse',
    ...(mentions(code, 're') ? ['import re'] : []),
    ...(mentions(code, 'Path') ? ['from pathlib import Path'] : []),
    '',
    'import joblib',
    'import numpy as np',
    'import pandas as pd',
    ...named.filter(Boolean),
  ].join('\n')
}

function commandLine({ files }: Script): string {
  const adding = (option: string, keywords: Record<string, string>) =>
    statement(call('parser.add_argument', [text(`--${option}`)], keywords))
  return [
    'here = Path(__file__).parent',
    'parser = argparse.ArgumentParser()',
    ...files.map(({ option, name }) =>
      adding(option, {
        metavar: '"FILE"',
        default: `here / ${text(name)}`,
        help: '"CSV or Parquet with the same columns"',
      }),
    ),
    adding('scheduler', { metavar: '"ADDRESS"', help: '"a Dask scheduler, such as tcp://HOST:8786"' }),
    'options = parser.parse_args()',
  ].join('\n')
}

function introductionOf({ notebook }: Evaluated, { differences }: Script): string {
  return [
    notebook.title ?? 'A notebook',
    '',
    'Exported from Coppice. It needs pandas and scikit-learn.',
    'Where chance or a tie between splits plays a part, its scores are close to the notebook’s.',
    ...(differences.length > 0 ? ['', 'It also differs from the notebook in these ways:', ''] : []),
    ...differences.map(({ cell, message }) => `- ${cell}: ${message}`),
  ].join('\n')
}

/** The blocks of code that come before the steps. */
function preambleOf(script: Script, settings: string): string[] {
  const parts = [
    `SEED = ${script.notebookSeed}\n\n${settings}\n\n${CLUSTER}`,
    helpersOf(script).join('\n\n\n'),
  ].filter(Boolean)
  const code = [
    ...parts,
    ...script.blocks.filter(({ kind }) => kind === 'code').map((block) => block.text),
  ].join('\n')
  return [importsOf(script, code), ...parts]
}

function exportOf({ files, differences }: Script, code: string): Draft {
  return { code, files: Object.fromEntries(files.map(({ name, table }) => [name, table])), differences }
}

export async function toPython(evaluated: Evaluated): Promise<Draft> {
  const script = await scriptOf(evaluated)
  const [imports, settings, ...defined] = preambleOf(script, commandLine(script))
  const steps = script.blocks.map((block) =>
    block.kind === 'code' ? block.text : commentLines('#', block.text),
  )
  // Python would take a comment in the first two lines that names a coding for the file's own.
  const head = `#!/usr/bin/env python3\n#\n${commentLines('#', introductionOf(evaluated, script))}`
  return exportOf(
    script,
    `${[[head, imports, settings].join('\n\n'), ...defined, steps.join('\n\n')].join('\n\n\n')}\n`,
  )
}

export async function toJupyter(evaluated: Evaluated): Promise<Draft> {
  const script = await scriptOf(evaluated)
  const paths = Object.fromEntries(script.files.map(({ option, name }) => [option, text(name)]))
  const settings = assignment('options', call('argparse.Namespace', [], { ...paths, scheduler: 'None' }))
  const blocks: Block[] = [
    { kind: 'markdown', text: introductionOf(evaluated, script).replaceAll(/[<[\\`*_$]/g, '\\$&') },
    ...preambleOf(script, settings).map((code) => ({ kind: 'code', text: code }) as const),
    // Jupyter shows a note's HTML, and Coppice does not.
    ...script.blocks.map((block) =>
      block.kind === 'code' ? block : { ...block, text: block.text.replaceAll(/<(?=[a-z/!])/gi, '&lt;') },
    ),
  ]
  const cells = blocks.map(({ kind, text: source }, index) => ({
    id: `cell-${index + 1}`,
    cell_type: kind,
    metadata: {},
    source: source.split(/(?<=\n)/),
    ...(kind === 'code' && { execution_count: null, outputs: [] }),
  }))
  const metadata = { kernelspec: { name: 'python3', display_name: 'Python 3', language: 'python' } }
  return exportOf(script, `${JSON.stringify({ nbformat: 4, nbformat_minor: 5, metadata, cells }, null, 1)}\n`)
}
