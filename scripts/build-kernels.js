// Compiles assembly/*.ts to one WASM module, and writes it, its typed signatures and the shaders as TypeScript.
// As source, they load the same way in Node, in any bundler and in a page opened from disk.
import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, join, resolve } from 'node:path'

const root = resolve(import.meta.dirname, '..')
const outDir = join(root, 'src/compute/generated')
const HEADER = '// Written by scripts/build-kernels.js. Do not edit.\n'
const INITIAL_PAGES = 16
const MAXIMUM_PAGES = 65536
const BLOCK_TYPES = {
  F32s: 'Float32Array',
  F64s: 'Float64Array',
  I32s: 'Int32Array',
  U16s: 'Uint16Array',
  U8s: 'Uint8Array',
}

const read = (path) => readFileSync(resolve(root, path), 'utf8')

function list(folder, ending, recursive = false) {
  if (!existsSync(join(root, folder))) return []
  const names = readdirSync(join(root, folder), { recursive, encoding: 'utf8' }).filter((name) =>
    name.endsWith(ending),
  )
  return names.toSorted((a, b) => (a < b ? -1 : 1)).map((name) => `${folder}/${name}`)
}

async function compile(entries) {
  const { default: asc } = await import('assemblyscript/asc')
  let binary
  const flags = `-O3 --noAssert --enable simd,threads --runtime stub --use abort= --importMemory --sharedMemory
    --noExportMemory --initialMemory ${INITIAL_PAGES} --maximumMemory ${MAXIMUM_PAGES} --outFile kernels.wasm`
  // Function names cost a few kilobytes, and only a profiler wants them.
  const names = process.env.COPPICE_PROFILE ? ['--debug'] : []
  const { error } = await asc.main([...entries, ...flags.split(/\s+/), ...names, '--baseDir', root], {
    stderr: process.stderr,
    // Decorators on functions are not TypeScript, so the sources spell them as comments for the linter's sake.
    readFile: (name) =>
      existsSync(resolve(root, name)) ? read(name).replaceAll('// @inline', '@inline') : null,
    writeFile: (_, contents) => {
      binary = contents
    },
  })
  if (error) throw new Error(`The kernels did not compile: ${error.message}`)
  return binary
}

function parseKernels(source) {
  const signatures = source.replaceAll(/\/\/.*/g, '').matchAll(/^export function (\w+)\(([^)]*)\): (\w+)/gm)
  return [...signatures].map(([, name, parameters, result]) => ({
    name,
    parameters: [...parameters.matchAll(/(\w+): (\w+)/g)].map(([, label, type]) => ({ label, type })),
    result,
  }))
}

function signaturesModule(kernels) {
  const typeOf = (type) => (type in BLOCK_TYPES ? `Block<${BLOCK_TYPES[type]}>` : 'number')
  const types = kernels.map(({ name, parameters, result }) => {
    const fields = parameters.map(({ label, type }) => `${label}: ${typeOf(type)}`).join('; ')
    return `  ${name}: { args: { ${fields} }; result: ${result === 'void' ? 'void' : 'number'} }`
  })
  const orders = kernels.map(({ name, parameters }) => [name, parameters.map(({ label }) => label)])
  return `${HEADER}import type { Block } from '../block.ts'

export interface Kernels {\n${types.join('\n')}\n}

export const parameterOrder: Record<keyof Kernels, readonly string[]> = ${JSON.stringify(Object.fromEntries(orders))}
`
}

function shadersModule(paths) {
  const camelCase = (path) =>
    basename(path, '.wgsl').replaceAll(/-(\w)/g, (_, letter) => letter.toUpperCase())
  const lines = paths.map(
    (path) => `export const ${camelCase(path)}: string = ${JSON.stringify(read(path))}\n`,
  )
  return `${HEADER}export {}\n${lines.join('')}`
}

const shaders = list('shaders', '.wgsl')
const inputs = [...list('assembly', '.ts', true), ...shaders, import.meta.filename]
const digest = createHash('sha256')
  .update(JSON.stringify([inputs.map(read), process.env.COPPICE_PROFILE]))
  .digest('hex')
const stamp = join(outDir, 'sources.sha256')

if (!existsSync(stamp) || read(stamp) !== digest) {
  const entries = list('assembly', '.ts')
  const binary = Buffer.from(await compile(entries)).toString('base64')
  mkdirSync(outDir, { recursive: true })
  writeFileSync(
    join(outDir, 'binary.ts'),
    `${HEADER}export const pages = { initial: ${INITIAL_PAGES}, maximum: ${MAXIMUM_PAGES} }
export const base64: string = '${binary}'\n`,
  )
  writeFileSync(
    join(outDir, 'kernels.ts'),
    signaturesModule(entries.flatMap((path) => parseKernels(read(path)))),
  )
  writeFileSync(join(outDir, 'shaders.ts'), shadersModule(shaders))
  writeFileSync(stamp, digest)
}
