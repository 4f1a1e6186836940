// The steps that show a search tree at work. Their code loads on first use.
import { param } from '../../../core/params.ts'
import { pointSearchSchema } from '../../../ml/search-trees/options.ts'
import { defineStep, tablePort } from '../../step.ts'

const shared = { group: 'Explore', inputs: [tablePort], outputs: [tablePort], reports: true } as const

export const keyTreeParams = {
  column: param.column({
    label: 'Keys from',
    help: 'The column whose values go into the trees.',
    automatic: 'Automatic',
  }),
  count: param.integer({
    label: 'Keys',
    help: 'How many different values to take, from the first row on.',
    default: 12,
    min: 0,
    max: 200,
    slider: [0, 64],
  }),
  order: param.choice({
    label: 'Insert them',
    help: 'Keys that come sorted turn a plain tree into a chain.',
    default: 'rows',
    options: [
      { value: 'rows', label: 'As the rows come' },
      { value: 'sorted', label: 'Sorted' },
      { value: 'shuffled', label: 'Shuffled' },
    ],
  }),
  operations: param.text({
    label: 'Then',
    help: 'One to a line: insert, find or remove and a key, or inorder, preorder, postorder or levelorder.',
    default: '',
    multiline: true,
  }),
}

export const boxTreeParams = {
  ...pointSearchSchema,
  at: param.text({
    label: 'Search from',
    help: 'Two numbers, as in "3.5, 12", or nothing for the middle. Dragging the cross sets them.',
    default: '',
  }),
}

export const searchTreeSteps = [
  defineStep(
    {
      ...shared,
      op: 'BinarySearchTree',
      title: 'Binary search tree',
      summary:
        "Puts a column's values into a plain tree and a balanced (AVL) one, and steps through what you ask of both.",
      picture: 'keyTrees',
      params: keyTreeParams,
    },
    async (context) => (await import('./run-keys.ts')).runKeyTrees(context),
  ),
  defineStep(
    {
      ...shared,
      op: 'SpatialTree',
      title: 'k-d tree and quadtree',
      summary:
        'Finds the rows near a place through a tree of boxes, and shows which boxes it never has to open.',
      picture: 'boxTree',
      params: boxTreeParams,
    },
    async (context) => (await import('./run-boxes.ts')).runBoxTree(context),
  ),
]
