#!/usr/bin/env node
import { createRequire } from 'node:module'
import { CoppiceError, toCoppiceError } from '../core/errors.ts'
import { ownValue } from '../core/json.ts'
import { quote } from '../core/words.ts'

const USAGE = `Usage:
  coppice [--port N]                  Serve the app on this machine, and print its address
  coppice run NOTEBOOK|LINK [--json]  Run a notebook, and print each cell's result
      --write CELL=FILE               Save a cell's table (.csv) or model (.safetensors, or an export's ending)
  coppice export NOTEBOOK|LINK FILE   Write a notebook as code: .py, .ipynb or .mts
  coppice read FILE [--json]          Show how a file is understood
  coppice predict MODEL FILE          Write a saved model's predictions for a file, as CSV
      --keep COLUMN                   Put a column of the file, such as an id, in front
  coppice serve MODEL [--port N]      Answer POST /predict, for a JSON row or rows
      --host ADDRESS                  Listen there, and not only on this machine
      --max-body BYTES                The largest request; by default 10 MB
  coppice --version`

const commands: Record<string, (args: string[]) => Promise<void>> = {
  run: async (args) => (await import('./run.ts')).runCommand(args),
  export: async (args) => (await import('./export.ts')).exportCommand(args),
  read: async (args) => (await import('./read.ts')).readCommand(args),
  predict: async (args) => (await import('./predict.ts')).predictCommand(args),
  serve: async (args) => (await import('./serve-model.ts')).serveModelCommand(args),
}

async function main(args: string[]): Promise<void> {
  const [first, ...rest] = args
  const wantsHelp = args.includes('--help') || args.includes('-h') || first === 'help'
  if (wantsHelp) return console.log(USAGE)
  if (first === '--version') {
    return console.log(
      (createRequire(import.meta.url)('../../../package.json') as { version: string }).version,
    )
  }
  if (first === undefined || first.startsWith('-'))
    return (await import('./serve-app.ts')).serveAppCommand(args)
  const command = ownValue(commands, first)
  if (!command)
    throw new CoppiceError('invalid-input', `There is no command ${quote(first)}. Try coppice --help.`)
  return command(rest)
}

// `coppice read big.csv | head` closes the pipe early, which is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : 1))

main(process.argv.slice(2)).catch((error: unknown) => {
  console.error(`coppice: ${toCoppiceError(error).message.replaceAll(/\s*\n\s*/g, ' ')}`)
  process.exitCode = 1
})
