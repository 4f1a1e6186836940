export { binarySearchTree } from './binary-search-tree.ts'
export type { BinarySearchTree } from './binary-search-tree.ts'
export type { PointSearch, PointSearchOptions } from './search-points.ts'
