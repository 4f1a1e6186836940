import { checkParams } from '../../core/check-params.ts'
import { CoppiceError } from '../../core/errors.ts'
import { param } from '../../core/params.ts'
import { TRAVERSALS } from '../../core/search-tree-terms.ts'
import type { Traversal } from '../../core/search-tree-terms.ts'
import { listWords, quote } from '../../core/words.ts'
import { SteppedTree } from './stepped-tree.ts'
import type { Key, Steps } from './stepped-tree.ts'

const NAME = 'binarySearchTree'

const schema = {
  balanced: param.boolean({ label: 'Balanced', help: 'Rotates as an AVL tree does.', default: true }),
}

export interface BinarySearchTree<K extends Key = Key> {
  readonly size: number
  /** In levels: 1 for a single key. */
  readonly height: number
  /** False if the key was there already. */
  insert(key: K): boolean
  find(key: K): boolean
  /** False if the key was not there. */
  remove(key: K): boolean
  /** Default: in order. */
  traverse(order?: Traversal): K[]
}

function finish<K>(steps: Steps<K>): boolean {
  for (;;) {
    const { done, value } = steps.next()
    if (done) return value
  }
}

type Widened<K> = K extends number ? number : string

/** A set of numbers, or of texts, which are ordered by their code units. */
export function binarySearchTree<K extends Key>(
  keys: Iterable<K> = [],
  options: { readonly balanced?: boolean } = {},
): BinarySearchTree<Widened<K>> {
  type Own = Widened<K>
  const tree = new SteppedTree<Own>(checkParams(NAME, schema, options).balanced)
  let keyType: string | undefined
  function checked(key: unknown): Own {
    const isKey = typeof key === 'string' || (typeof key === 'number' && !Number.isNaN(key))
    if (isKey && typeof key === (keyType ?? typeof key)) return key as Own
    const wanted = keyType ? `a ${keyType}, like the others` : 'a number or a string'
    throw new CoppiceError('invalid-input', `${NAME}: a key must be ${wanted}; got ${quote(key)}.`)
  }
  function insert(key: unknown): boolean {
    const isNew = finish(tree.insert(checked(key)))
    keyType = typeof key
    return isNew
  }
  if (typeof keys !== 'object' || !keys?.[Symbol.iterator])
    throw new CoppiceError('invalid-input', `${NAME}: the keys must be a list; got ${quote(keys)}.`)
  for (const key of keys) insert(key)
  return {
    get size() {
      return tree.size
    },
    get height() {
      return tree.height
    },
    insert,
    find: (key) => finish(tree.find(checked(key))),
    remove: (key) => finish(tree.remove(checked(key))),
    traverse(order = 'inorder') {
      if (TRAVERSALS.includes(order)) return tree.traverse(order)
      const known = listWords(TRAVERSALS.map(quote), 'or')
      throw new CoppiceError('invalid-parameter', `${NAME}: the order must be ${known}; got ${quote(order)}.`)
    },
  }
}
