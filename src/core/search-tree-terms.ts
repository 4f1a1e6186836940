// What can be done to a binary search tree, in the words that its step and its picture share.
export const TRAVERSALS = ['inorder', 'preorder', 'postorder', 'levelorder'] as const
export type Traversal = (typeof TRAVERSALS)[number]

export const KEY_OPERATIONS = ['insert', 'find', 'remove'] as const
export type KeyOperation = (typeof KEY_OPERATIONS)[number]
