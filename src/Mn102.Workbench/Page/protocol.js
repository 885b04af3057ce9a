// The messages of the socket. A request is {id, do: NAME, ...}, and its answer {id, result} or {id, error}. The server also sends
// {status} and pictures unasked. Times are ticks of 144 MHz since power-on.

/** @typedef {{address: number, symbol: string | null, file: number | null, line: number | null}} Place */
/** @typedef {{file: number, line: number} | {address: number}} Spot */
/** @typedef {'Continue' | 'Instruction' | 'InstructionOver' | 'Line' | 'LineOver' | 'Out' | 'ScanLine' | 'Field'} Stride */

/**
 * @typedef {object} Status
 * @property {number} generation Goes up when the setup changes.
 * @property {number} stops Goes up each time that the machine comes to rest.
 * @property {boolean} isRunning
 * @property {string[]} reasons
 * @property {number} speed 0 is as fast as possible.
 * @property {number | null} measuredSpeed
 * @property {number} now
 * @property {number} start Of the history.
 * @property {number} end
 * @property {Place} place
 * @property {boolean} isAsleep
 * @property {number | null} scanLine
 * @property {{name: string, isLit: boolean}[]} leds
 * @property {{name: string, volts: number}[]} levels
 * @property {number} hiddenLayers
 * @property {number} warnings
 * @property {number} consoleLines
 * @property {string[]} screenText
 */

/**
 * @typedef {object} Setup
 * @property {number} generation
 * @property {string} firmware
 * @property {string} chip
 * @property {boolean} hasPeripherals
 * @property {string | null} captions
 * @property {boolean} watches
 * @property {string | null} buildError
 * @property {string[]} remoteKeys
 * @property {string[]} frontKeys
 * @property {string[]} files
 * @property {string[]} blocks
 * @property {{name: string, functions: string[]}[]} pins
 * @property {number} uploadBytes
 */

/** @typedef {{id: number, isEnabled: boolean, hits: number, condition: string | null, text: string, places: Place[]}} Breakpoint */

/**
 * @typedef {object} Cpu
 * @property {{name: string, bits: number, value: number, pointsAt: string | null}[]} registers
 * @property {{name: string, mask: number, isSet: boolean}[]} flags
 * @property {number} interruptMask
 * @property {number} cycles
 * @property {{place: Place, interrupt: string | null, isGuessed: boolean}[]} frames
 * @property {Breakpoint[]} breakpoints
 * @property {{text: string, value: string}[]} displays
 */

/** @typedef {{place: Place, label: string | null, bytes: string, text: string}} Instruction */
/** @typedef {{address: number, values: number[], kinds: string, labels: {address: number, name: string}[]}} Memory */
/** @typedef {{name: string, address: number, bits: number, value: number}} Variable */
/** @typedef {{tick: number, value: number, bytes: number, place: Place}} Store */
/** @typedef {{name: string, high: number, low: number, value: number}} Field */

/**
 * @typedef {object} Register
 * @property {string} name
 * @property {number} address
 * @property {number} bits
 * @property {number | null} reset
 * @property {number} readable
 * @property {number} writable
 * @property {number} value
 * @property {string} evidence
 * @property {string} evidenceText
 * @property {boolean} isUsed
 * @property {boolean} isWatched
 * @property {Field[]} fields
 */

/**
 * @typedef {object} Warnings
 * @property {{code: string, isNote: boolean, text: string, count: number, place: Place}[]} warnings
 * @property {{text: string, location: string, file: number | null, line: number}[]} buildWarnings
 * @property {string[]} inferredRegisters
 * @property {{name: string, statement: string}[]} assumptions
 */

/** @typedef {{name: string, value: number, ys: boolean, isKeyed: boolean}} Ink */

/**
 * @typedef {object} Word
 * @property {number} address
 * @property {number} value
 * @property {string} kind
 * @property {number} cells
 * @property {number | null} code
 * @property {number | null} front An index into the palette.
 * @property {number | null} back
 * @property {{name: string, value: number}[]} fields
 */

/** @typedef {{x: number, top: number, dotWidth: number, dotHeight: number}} Placement */
/** @typedef {{address: number, placement: Placement, words: Word[]}} Row */
/** @typedef {{name: string, isShown: boolean, rows: Row[], patterns: Record<number, string>}} Layer */
/** @typedef {{isOn: boolean, palette: Ink[], layers: Layer[]}} Vram */
/** @typedef {{x: number, y: number, width: number, height: number}} Box */

/**
 * @typedef {object} Hit
 * @property {string} layer
 * @property {number} row From 0.
 * @property {number} index Of the word in its row.
 * @property {Word} word
 * @property {number | null} ink Null where the layer is clear.
 * @property {{address: number, dots: string, x: number, y: number} | null} pattern
 * @property {Box} box
 */

/** @typedef {{line: number, dot: number | null, hits: Hit[], palette: Ink[]}} Dot */
/** @typedef {{code: number, address: number, dots: string, isLoaded: boolean}} Pattern */
/** @typedef {{pages: number, colors: number, patterns: Pattern[], shown: number[], palette: Ink[]}} Patterns */

/**
 * @typedef {object} Raster
 * @property {number} lineTicks
 * @property {number} fieldTicks
 * @property {number | null} beam Like each `at`, in ticks from the start of scan line 0.
 * @property {Box} picture In ticks across and scan lines down.
 * @property {{main: number, interrupts: number, dma: number, entries: number, writes: number}} totals
 * @property {{at: number, length: number, interrupt: string | null}[]} runs
 * @property {{tick: number, at: number, length: number, layer: string, address: number, cycles: number}[]} fetches
 * @property {{tick: number, at: number, interrupt: string, place: Place}[]} entries
 * @property {{tick: number, at: number, register: string, bytes: number, value: number, place: Place}[]} writes
 */

/** @typedef {{start: number, end: number}} SampleWindow */

/**
 * @typedef {object} Trace
 * @property {number} tick
 * @property {string} codes The converter's samples, in Base64.
 * @property {{at: number, kind: 'rise' | 'idle' | 'start' | 'data', isHigh: boolean}[]} points
 * @property {number} level
 * @property {number} highest
 * @property {number} lowest
 * @property {boolean} hasStartBit
 * @property {number} data
 * @property {boolean} isLocked
 * @property {SampleWindow} levelWindow
 * @property {SampleWindow} phaseWindow
 * @property {SampleWindow} dataWindow
 */

/** @typedef {{trace: Trace | null, problem: string | null, pairs: number[]}} Line21 */
/** @typedef {{pin: string, levels: string, clock: {period: number, high: number} | null, words: {tick: number, text: string}[]}} Channel */
/** @typedef {{from: number, end: number, channels: Channel[]}} Logic */
/** @typedef {{from: number, end: number, sda: string, scl: string, device: string | null, words: string[]}} Transfer */
/** @typedef {{name: string, baud: number, badFrames: number, text: string}} Terminal */

/**
 * What each request that only looks takes, and what it gives.
 * @typedef {object} Views
 * @property {[{}, Setup]} setup
 * @property {[{}, Cpu]} cpu
 * @property {[{text: string}, {value: string | null}]} evaluate
 * @property {[{}, {lines: {text: string, kind: string}[]}]} console
 * @property {[{file: number}, {lines: string[] | null, linesWithCode: number[]}]} source
 * @property {[{address: number, offset: number, count: number}, {lines: Instruction[]}]} disassembly
 * @property {[{text: string}, Place]} locate
 * @property {[{address: number, count: number}, Memory]} memory
 * @property {[{filter: string}, {variables: Variable[]}]} variables
 * @property {[{address: number}, {store: Store | null}]} lastStore
 * @property {[{block: string, filter: string}, {registers: Register[]}]} registers
 * @property {[{}, Warnings]} warnings
 * @property {[{}, Vram]} vram
 * @property {[{x: number, y: number}, Dot]} dot
 * @property {[{isTiles: boolean, page: number}, Patterns]} patterns
 * @property {[{}, Raster]} raster
 * @property {[{decoder: number, field: number}, Line21]} line21
 * @property {[{pins: string[], span: number, end: number | null, columns: number}, Logic]} logic
 * @property {[{}, {transfers: Transfer[], terminals: Terminal[]}]} traffic
 */

/**
 * What each request that changes something takes.
 * @typedef {object} Commands
 * @property {{}} pause It also ends a search of the past.
 * @property {{stride: Stride}} go
 * @property {{stride: Stride}} back
 * @property {Spot} runTo
 * @property {{tick: number}} seek
 * @property {{percent: number}} speed
 * @property {{}} reset
 * @property {{}} restart
 * @property {{}} repeatCaptions
 * @property {{key: string, isFront: boolean}} push
 * @property {{}} lift
 * @property {{layers: number}} hide
 * @property {{terminal: string, text: string}} send
 * @property {{target: string, value: string}} assign
 * @property {{address: number, value: number}} poke
 * @property {Spot} break Sets one, or clears it.
 * @property {{target: string}} watch Likewise.
 * @property {{breakpoint: number, isEnabled: boolean}} enable
 * @property {{breakpoint: number}} delete
 * @property {{line: string}} command
 */

export const ticksPerSecond = 144_000_000;
