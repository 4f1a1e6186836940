/** Node's own modules are reached through this, without an import, so that bundlers never see them. */
export const nodeProcess: NodeJS.Process | undefined =
  typeof process === 'object' && typeof process.getBuiltinModule === 'function' ? process : undefined
