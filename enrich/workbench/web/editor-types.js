// What the parts of the editor hand to each other. A node is named by its row, or in a dependency tree by its word's ID.

/** @typedef {Record<string, unknown> & {do: string}} Step */
/** @typedef {{label: string, word: string, kind: string, parent: number, phrase: number}} Row */
/** @typedef {{label: string, start: number, end: number, children: number, confidence: string}} Doubt a phrase that a parser was not sure of */
/** @typedef {{form: string, tag: string, head: number, relation: string}} Word */

/**
 * @typedef {object} Violation
 * @property {number} node
 * @property {number[]} offenders
 * @property {string} category
 * @property {string} rule
 * @property {string} type
 * @property {string} description
 * @property {string} [property]
 * @property {number} [support]
 * @property {number} [exceptions]
 */

/**
 * A sentence with its unsaved edits, as the server sends it.
 * @typedef {object} State
 * @property {string} file
 * @property {number} sentence
 * @property {number} line
 * @property {number} span how many of the file's sentences it takes the place of
 * @property {number | null} previous
 * @property {number | null} next
 * @property {number} last the number of the last sentence in its file
 * @property {string} revision
 * @property {string[]} steps what each unsaved step did
 * @property {boolean} can_redo
 * @property {number | null} touched the node that shows the last step
 * @property {string} locked why it cannot be edited, if so
 * @property {string[]} notes
 * @property {string} text
 * @property {string} direction
 * @property {Violation[]} violations
 * @property {Row[]} [nodes]
 * @property {Word[]} [words]
 * @property {string} [arcs]
 */

/**
 * One tree on the screen. `node` and `last` are the ends of the selection.
 * @typedef {object} Sheet
 * @property {(phrase: number) => number} find the node with this number in the tables, or else the top
 * @property {(node: number) => number} nearest a node that is drawn
 * @property {(node: number) => string} name
 * @property {(node: number, last: number) => number[]} run the nodes of a selection; none if they are no sisters
 * @property {(node: number, way: string) => number} neighbour "up", "down", "back" or "on"
 * @property {(node: number) => boolean} reveal unfolds what hides a node, and tells whether anything did
 * @property {(node: number) => void} [unfold]
 * @property {(doubt: Doubt) => number | undefined} [doubted] its node, unless it has been edited
 * @property {() => Node} draw
 * @property {(nodes: number[]) => {node: number, word: string, marked: boolean}[]} words
 * @property {(nodes: number[]) => Action[]} actions
 * @property {(nodes: number[]) => number[]} targets where these can be dragged
 * @property {(nodes: number[], target: number) => Promise<unknown>} drop
 */

/**
 * `unfit` says why it cannot be done now. Without `edits` it is offered on a tree that cannot be edited, too.
 * @typedef {{name: string, key: string, run: () => unknown, unfit?: string | false, edits?: boolean}} Action
 */

/** @typedef {{value: string, note?: string}} Option */

/**
 * `open` lets the user write what is not listed.
 * @typedef {{title: string, options: Promise<Option[]> | Option[], open?: boolean, below?: Node}} Question
 */

/**
 * What a sheet may ask of the editor. `ask` and `pick` give null when the user cancels.
 * @typedef {object} Desk
 * @property {(steps: Step[]) => Promise<boolean>} take
 * @property {(question: Question) => Promise<string | null>} ask
 * @property {(prompt: string, likely?: number[]) => Promise<number | null>} pick
 * @property {(node: number, last?: number) => void} select
 * @property {() => void} redraw
 */

export {};
