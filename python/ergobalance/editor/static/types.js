// What the server sends. The modules in `views/` make these objects.

/** @typedef {"L1" | "L2" | "L3" | "L4"} Level */
/** @typedef {{ text: string, level: Level | null }} Figure */

/**
 * @typedef {object} State
 * @property {number} revision
 * @property {boolean} has_table
 * @property {number} most_bytes
 * @property {string[]} languages
 * @property {string} language
 * @property {Line | null} line
 * @property {Job | null} job
 * @property {Outcome | null} outcome
 * @property {string[]} files What Save writes.
 * @property {boolean} [has_output]
 */

/**
 * @typedef {object} Line
 * @property {string} name
 * @property {string | null} undo
 * @property {string | null} redo
 * @property {boolean} is_saved
 * @property {string} journal_fault
 * @property {boolean} has_today
 * @property {boolean} has_products
 * @property {string[]} scenarios
 * @property {Summary} summary
 * @property {Chart} chart
 * @property {Findings} findings
 * @property {Settings} settings
 */

/**
 * @typedef {object} Summary
 * @property {number} objective
 * @property {string} meaning
 * @property {string} value
 * @property {string | null} unit
 * @property {string} change
 * @property {boolean} is_valid
 * @property {string} moves
 * @property {{ name: string, today: Reading | null, now: Reading, change: string }[]} measures
 */
/** @typedef {Figure & { place: string }} Reading */

/**
 * @typedef {object} Chart
 * @property {number} top The time at the top of the plot.
 * @property {number | null} cycle
 * @property {string} cycle_text
 * @property {{ time: number, text: string }[]} ticks
 * @property {string[]} rows The titles of each lane's cells.
 * @property {Station[]} stations
 */

/**
 * @typedef {object} Station
 * @property {number} number
 * @property {string} name
 * @property {Lane[]} lanes
 * @property {boolean} [is_pinned]
 * @property {boolean} [can_close]
 * @property {string | null} [person]
 * @property {number | null} [operators]
 */

/**
 * @typedef {object} Lane
 * @property {string | null} side
 * @property {string} label
 * @property {string[]} faults
 * @property {Level | null} level
 * @property {number | null} today_end
 * @property {(Figure & { today: Figure | null })[]} cells
 * @property {Task[]} tasks
 */

/**
 * @typedef {object} Task
 * @property {string} id
 * @property {string} label
 * @property {string} name
 * @property {string} time
 * @property {number} start
 * @property {number} length
 * @property {Level | null} level
 * @property {string | null} leg
 * @property {string | null} moved_from
 * @property {string[]} faults
 * @property {boolean} is_pinned
 * @property {boolean} is_repeat
 */

/** @typedef {{ text: string, task: string | null }} Finding */
/**
 * @typedef {object} Findings
 * @property {Finding[]} broken
 * @property {number} broken_count
 * @property {boolean} has_personal
 * @property {Finding[]} over_search_limits
 * @property {Finding[]} setbacks
 * @property {Finding[]} warnings
 * @property {string[]} alarms
 * @property {string[]} advice
 * @property {string} caveats
 * @property {string[]} assumptions
 */

/**
 * @typedef {object} Settings
 * @property {Setting[]} fields
 * @property {string} layout
 * @property {string[]} layouts
 * @property {{ product: string, units: string }[]} demand
 * @property {string} working_time
 * @property {{ name: string, is_absent: boolean }[]} people
 * @property {{ number: number, name: string }[]} closed
 */

/**
 * @typedef {object} Setting
 * @property {string} name
 * @property {string} label
 * @property {string} flag
 * @property {string} help
 * @property {string | null} unit
 * @property {string | boolean} value
 * @property {string} placeholder
 * @property {string[] | null} choices
 * @property {boolean} is_for_search
 */

/**
 * @typedef {object} Job
 * @property {string} kind
 * @property {boolean} is_running
 * @property {number | null} share Of its time.
 * @property {string} text
 * @property {string} fault
 */

/**
 * @typedef {object} Outcome
 * @property {boolean} has_line
 * @property {string} text
 * @property {boolean} [has_personal]
 * @property {{ number: number, text: string }[]} remedies
 */

/** @typedef {{ station: number, side: string | null }} Place */
/** @typedef {Figure & { name: string }} Worst */
/**
 * @typedef {object} Preview
 * @property {number} station
 * @property {string | null} side
 * @property {string[]} reasons Why the task may not go there.
 * @property {string} time
 * @property {Worst | null} worst_there
 * @property {Level | null} rises_from The level that it has now, if the move would raise that.
 * @property {Worst | null} worst_on_line
 * @property {string} objective
 * @property {string} change
 */

/** @typedef {{ id: string, title: string, station: string }} Link */
/**
 * @typedef {object} TaskDetails
 * @property {string} id
 * @property {string} title
 * @property {Link[]} predecessors
 * @property {Link[]} successors
 * @property {string} pinned_in
 * @property {boolean} is_pinned_with_station
 * @property {number[]} banned
 * @property {[string, string][]} labels
 * @property {TaskCell[]} cells
 */

/**
 * @typedef {object} TaskCell
 * @property {string} header
 * @property {string} help
 * @property {string | null} unit
 * @property {string} value
 * @property {string} today
 * @property {string[] | null} choices
 */

/**
 * @typedef {Place & {
 *   task: string, title: string, place: string, effect: string, setbacks: string[]
 * }} Suggestion
 */

/**
 * @typedef {{ kind: "heading" | "text", text: string }
 *   | { kind: "list", items: string[] }
 *   | { kind: "facts", rows: [string, string][] }
 *   | { kind: "table", headers: string[], rows: string[][] }
 *   | { kind: "order", items: string[], units: number[] }} Block
 */

/**
 * @typedef {object} Unsaved
 * @property {string} key
 * @property {string} name
 * @property {string} changed
 * @property {number} steps
 * @property {boolean} is_of_this_file
 * @property {boolean} is_older_than_file
 */

/**
 * @typedef {object} Table
 * @property {string} name
 * @property {string[]} sheets
 * @property {string[]} files
 * @property {Record<string, string | number | boolean | null>} options
 * @property {Record<string, { kind: string, name: string }>} second_tables
 * @property {Record<string, string>} limits Those that were given.
 * @property {Record<string, string>} own_limits Those that the file holds.
 * @property {string} layout
 * @property {string[]} layouts
 * @property {{ summary: string, flags: string }[]} offers
 * @property {string[]} unused_files
 * @property {{ method: string, tops: string }[]} bands
 * @property {Grid | null} grid
 * @property {string[]} errors
 * @property {string[]} warnings
 * @property {[string, string][]} totals
 */

/**
 * @typedef {object} Grid
 * @property {string | null} sheet
 * @property {number | null} header_row
 * @property {boolean} is_transposed
 * @property {number} row_count
 * @property {string[]} roles
 * @property {{ letter: string, header: string, role: string, own_roles: string[] }[]} columns
 * @property {{ row: number, kind: string, reason: string, cells: string[] }[]} rows
 */

/**
 * The answer to each query, by its name.
 * @typedef {object} Answers
 * @property {{ state?: State, job?: Job | null }} news
 * @property {{
 *   examples: { name: string, title: string, about: string }[], unsaved: Unsaved[]
 * }} start_page
 * @property {Table} table
 * @property {TaskDetails} task
 * @property {{ previews: Preview[] }} previews
 * @property {{ moves: Suggestion[], is_complete: boolean, was_cut_short: boolean }} suggestions
 * @property {{
 *   sides: { objective: string, is_valid: boolean, chart: Chart }[], blocks: Block[]
 * }} comparison
 * @property {{
 *   blocks: Block[], has_report: boolean, has_personal: boolean, is_current: boolean
 * }} answer
 * @property {{ broken: string[], outcome: Outcome | null }} personal_reasons
 */

export {};
