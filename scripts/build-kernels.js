// Compiles assembly/*.ts to WASM, and writes the modules, their typed signatures and the shaders as TypeScript.
// As source, they load the same way in Node, in any bundler and in a page opened from disk.
import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { basename, join, resolve } from 'node:path'
import { deflateRawSync } from 'node:zlib'

const root = resolve(import.meta.dirname, '..')
const outDir = join(root, 'src/compute/generated')
const HEADER = '// Written by scripts/build-kernels.js. Do not edit.\n'
const INITIAL_PAGES = 16
const MAXIMUM_PAGES = 65536
// A module of their own keeps the first load small. See src/ml/first-algorithms.ts.
const FIRST_KERNELS = `runtime scalar-maths matrix gemm activations losses optimisers
  ranking tree-nodes tree-splits`.split(/\s+/)
// The modules share one memory, so each has its own place for constants.
const FIRST_CONSTANTS = [1024, 2 ** 16]
const ALL_CONSTANTS = [2 ** 16, 2 ** 18]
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

async function compile(entries, [memoryBase, memoryEnd]) {
  const { default: asc } = await import('assemblyscript/asc')
  let binary
  const flags = `-O3 --noAssert --enable simd,threads --runtime stub --use abort= --importMemory --sharedMemory
    --noExportMemory --initialMemory ${INITIAL_PAGES} --maximumMemory ${MAXIMUM_PAGES} 
    --memoryBase ${memoryBase} --outFile kernels.wasm`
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
  const memory = new WebAssembly.Memory({ initial: INITIAL_PAGES, maximum: INITIAL_PAGES, shared: true })
  const { instance } = await WebAssembly.instantiate(binary, { env: { memory } })
  if (instance.exports.constantsEnd() > memoryEnd)
    throw new Error("The kernels' constants outgrow their place.")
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
  return `${HEADER}import type { Block } from '../block.ts'

export interface Kernels {\n${types.join('\n')}\n}
`
}

function kernelsIn(entries) {
  return entries.flatMap((path) => parseKernels(read(path)))
}

async function binaryModule(entries, constants) {
  // Base64 hides repeats from a server's compression, so the module is compressed first.
  const base64 = deflateRawSync(await compile(entries, constants), { level: 9 }).toString('base64')
  const orders = kernelsIn(entries).map(({ name, parameters }) => [
    name,
    parameters.map(({ label }) => label),
  ])
  return `${HEADER}export const base64: string = '${base64}'
export const parameterOrder: Record<string, readonly string[]> = ${JSON.stringify(Object.fromEntries(orders))}\n`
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
  const first = FIRST_KERNELS.map((name) => `assembly/${name}.ts`)
  const modules = {
    'first-kernels.ts': await binaryModule(first, FIRST_CONSTANTS),
    'all-kernels.ts': await binaryModule(entries, ALL_CONSTANTS),
    'kernels.ts': signaturesModule(kernelsIn(entries)),
    'memory.ts': `${HEADER}export const pages = { initial: ${INITIAL_PAGES}, maximum: ${MAXIMUM_PAGES} }
export const heapStart = ${ALL_CONSTANTS[1]}\n`,
    'shaders.ts': shadersModule(shaders),
  }
  rmSync(outDir, { recursive: true, force: true })
  mkdirSync(outDir)
  for (const [name, text] of Object.entries(modules)) writeFileSync(join(outDir, name), text)
  writeFileSync(stamp, digest)
}
