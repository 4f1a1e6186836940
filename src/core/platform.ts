/** Node's own modules are reached through this, without an import, so that bundlers never see them. */
export const nodeProcess: NodeJS.Process | undefined =
  typeof process === 'object' && typeof process.getBuiltinModule === 'function' ? process : undefined

/** Response headers that let a page share memory between threads. */
export const ISOLATION_HEADERS = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
}
