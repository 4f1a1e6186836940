import { join } from 'node:path'

const folder = process.env.COPPICE_DATA
if (!folder) throw new Error('Set COPPICE_DATA to the folder that holds acceptance/ and csv-conformance/.')

export const dataPath = (...parts) => join(folder, ...parts)
