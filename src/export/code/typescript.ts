// A notebook as a program that calls this library. Every step is in the library, so it gives the same results.
import { readsFile } from '../../core/file-references.ts'
import { isRecord } from '../../core/json.ts'
import type { Json, JsonObject } from '../../core/json.ts'
import { fileNameOf } from './file-names.ts'
import type { Host } from '../../notebook/host.ts'
import type { Run } from '../../notebook/run.ts'
import { commentLines, Names, soundRuns } from './cells.ts'
import type { Difference, Draft, Evaluated } from './cells.ts'
import { laidOut, prefixed } from './layout.ts'
import type { Code } from './layout.ts'

const RESERVED = `arguments await break case catch class console const continue debugger default delete do else enum eval
export extends false files finally for function if implements import in instanceof interface let new null package private
protected public readFile return runStep static super switch this throw true try typeof undefined var void while with yield`

function text(value: string): string {
  const escaped = JSON.stringify(value)
    .slice(1, -1)
    .replaceAll(/\\.|'/g, (part) => ({ '\\"': '"', "'": "\\'" })[part] ?? part)
  return `'${escaped}'`
}

function object(entries: readonly (readonly [string, Code])[]): Code {
  const isPlain = (name: string) => /^[a-z]\w*$/i.test(name)
  // Unless it is computed, this key would set the prototype.
  const quoted = (name: string) => (name === '__proto__' ? `[${text(name)}]` : text(name))
  const keyOf = (name: string) => (isPlain(name) ? name : quoted(name))
  return {
    open: '{ ',
    items: entries.map(([name, code]) => (name === code ? name : prefixed(`${keyOf(name)}: `, code))),
    close: ' }',
  }
}

function literal(value: Json): Code {
  if (Array.isArray(value)) return { open: '[', items: value.map(literal), close: ']' }
  if (isRecord(value))
    return object(Object.entries(value as JsonObject).map(([name, item]) => [name, literal(item)]))
  return typeof value === 'string' ? text(value) : JSON.stringify(value)
}

function callOf(run: Run, variables: ReadonlyMap<string, string>, shared: JsonObject): Code {
  const { cell, wires, step } = run.plan
  const inputs = wires.map(({ port, cell: source, output }): [string, Code] => {
    const isModel = step.declaration.inputs.find(({ name }) => name === port)!.kind === 'model'
    return [port, variables.get(source)! + (isModel ? '' : `.tables.${output}`)]
  })
  const { target, features, weight, prepare, params } = cell
  const settings = Object.entries({ target, features, weight, prepare, params, ...shared }).flatMap(
    ([name, value]) =>
      value === undefined || JSON.stringify(value) === '{}' ? [] : [[name, literal(value)] as const],
  )
  const options = object([
    ...(inputs.length > 0 ? [['inputs', object(inputs)] as const] : []),
    ...settings,
    ...(readsFile(cell.op) ? [['files', 'files'] as const] : []),
  ])
  const opened = prefixed(`await runStep(${text(cell.op)}, `, options)
  return typeof opened === 'string' ? opened : { ...opened, close: ' })' }
}

export async function toTypeScript(evaluated: Evaluated, host: Host): Promise<Draft> {
  const { title, seed, backend } = evaluated.notebook
  const shared = { ...(seed && { seed }), ...(backend && backend !== 'auto' && { backend }) }
  const names = new Names(RESERVED)
  const fileNames = new Set<string>()
  const [variables, paths] = [new Map<string, string>(), new Map<string, string>()]
  const files: Record<string, Blob> = {}
  const differences: Difference[] = []
  const blocks: string[] = []
  function differ(cell: string, message: string): void {
    differences.push({ cell, message })
    blocks.push(commentLines('//', `${cell}: ${message}`))
  }
  for (const run of soundRuns(evaluated, differ)) {
    const { cell, params } = run.plan
    if (cell.op === 'Note') {
      blocks.push(commentLines('//', params.markdown as string))
      continue
    }
    const variable = names.claim(cell.id)
    variables.set(cell.id, variable)
    const lines = [laidOut(prefixed(`const ${variable} = `, callOf(run, variables, shared)), '  ')]
    blocks.push([...lines, `console.log(${text(`${cell.id}:`)}, ${variable}.headline)`].join('\n'))
    if (!readsFile(cell.op)) continue
    const { name, sha256 } = params as Record<string, string>
    if (paths.has(name)) continue
    paths.set(name, fileNameOf(name, fileNames))
    const content = await host.file({ name, sha256 })
    if (content) files[paths.get(name)!] = content
    else differ(cell.id, `Put your copy of the data beside this program, as ${paths.get(name)}.`)
  }
  const readers = [...paths].map(
    ([name, path]) =>
      [name, `await readFile(new URL(${text(`./${encodeURIComponent(path)}`)}, import.meta.url))`] as const,
  )
  const head = [
    commentLines('//', `${title ?? 'A notebook'}\nExported from Coppice. It needs the package coppice-ml.`),
    ...(readers.length > 0 ? ["import { readFile } from 'node:fs/promises'"] : []),
    "import { runStep } from 'coppice-ml'",
    ...(readers.length > 0 ? ['', laidOut(prefixed('const files = ', object(readers)), '  ')] : []),
  ]
  return { code: `${[head.join('\n'), ...blocks].join('\n\n')}\n`, files, differences }
}
