// The text messages of the socket. Times are ticks since power-on, and bytes are sent as Base64.
// Generated from the records in src/Mn102.Workbench/Protocol: change those, and run ProtocolTests with
// MN102_UPDATE_DOCS=1.

export const ticksPerSecond = 144000000;

/**
 * The requests that change nothing, by name.
 * @typedef {object} Queries
 * @property {{query: ConsoleQuery, view: ConsoleView}} console
 * @property {{query: CpuQuery, view: CpuView}} cpu
 * @property {{query: DisassemblyQuery, view: DisassemblyView}} disassembly
 * @property {{query: DotQuery, view: DotView}} dot
 * @property {{query: EvaluateQuery, view: EvaluationView}} evaluate
 * @property {{query: LastStoreQuery, view: LastStoreView}} lastStore
 * @property {{query: Line21Query, view: Line21View}} line21
 * @property {{query: LocateQuery, view: CodeAddress}} locate
 * @property {{query: LogicQuery, view: LogicView}} logic
 * @property {{query: MemoryQuery, view: MemoryView}} memory
 * @property {{query: PatternsQuery, view: PatternsView}} patterns
 * @property {{query: RasterQuery, view: RasterView}} raster
 * @property {{query: RegistersQuery, view: RegistersView}} registers
 * @property {{query: SetupQuery, view: SetupView}} setup
 * @property {{query: SourceQuery, view: SourceView}} source
 * @property {{query: TrafficQuery, view: TrafficView}} traffic
 * @property {{query: VariablesQuery, view: VariablesView}} variables
 * @property {{query: VramQuery, view: VramView}} vram
 * @property {{query: WarningsQuery, view: WarningsView}} warnings
 */

/**
 * The requests that change something, by name.
 * @typedef {object} Commands
 * @property {AssignCommand} assign
 * @property {BackCommand} back
 * @property {ToggleBreakpointCommand} break
 * @property {ConsoleLineCommand} command
 * @property {DeleteBreakpointCommand} delete
 * @property {EnableBreakpointCommand} enable
 * @property {GoCommand} go
 * @property {HideLayersCommand} hide
 * @property {ReleaseKeyCommand} lift
 * @property {PauseCommand} pause
 * @property {PokeCommand} poke
 * @property {PressKeyCommand} push
 * @property {RepeatCaptionsCommand} repeatCaptions
 * @property {ResetChipCommand} reset
 * @property {RestartCommand} restart
 * @property {RunToCommand} runTo
 * @property {SeekCommand} seek
 * @property {SendTextCommand} send
 * @property {SpeedCommand} speed
 * @property {ToggleWatchpointCommand} watch
 */

/**
 * @typedef {Record<string, never>} ConsoleQuery
 */

/**
 * @typedef {object} ConsoleView
 * @property {Array<ConsoleLine>} lines
 */

/**
 * @typedef {Record<string, never>} CpuQuery
 */

/**
 * What stands beside the code: registers, calls, breakpoints and the expressions of display.
 * @typedef {object} CpuView
 * @property {Array<CpuRegisterInfo>} registers
 * @property {Array<FlagInfo>} flags
 * @property {number} interruptMask
 * @property {number} cycles
 * @property {Array<CallInfo>} frames
 * @property {Array<BreakpointInfo>} breakpoints
 * @property {Array<DisplayInfo>} displays
 */

/**
 * Asks for count instructions, beginning offset instructions after the address.
 * @typedef {object} DisassemblyQuery
 * @property {number} address
 * @property {number} offset
 * @property {number} count
 */

/**
 * @typedef {object} DisassemblyView
 * @property {Array<InstructionInfo>} lines
 */

/**
 * Asks what lies behind a pixel of the screen.
 * @typedef {object} DotQuery
 * @property {number} x
 * @property {number} y
 */

/**
 * The hits go from the top layer down. The dot is null where the OSD has no dot clock.
 * @typedef {object} DotView
 * @property {number} line
 * @property {number | null} dot
 * @property {Array<LayerHit>} hits
 * @property {Array<InkInfo>} palette
 */

/**
 * @typedef {object} EvaluateQuery
 * @property {string} text
 */

/**
 * The value is null if the expression has none here.
 * @typedef {object} EvaluationView
 * @property {string | null} value
 */

/**
 * Searches the history for the last store to a byte.
 * @typedef {object} LastStoreQuery
 * @property {number} address
 */

/**
 * @typedef {object} LastStoreView
 * @property {StoreInfo | null} store
 */

/**
 * @typedef {object} Line21Query
 * @property {number} decoder
 * @property {number} field
 */

/**
 * There is either a trace or a problem. The pairs are the last that were decoded, oldest first.
 * @typedef {object} Line21View
 * @property {SlicerTrace | null} trace
 * @property {string | null} problem
 * @property {Array<number>} pairs
 */

/**
 * The text is a symbol, an expression or FILE:LINE. Only the image's own files are looked at.
 * @typedef {object} LocateQuery
 * @property {string} text
 */

/**
 * An address with what the image knows of it. The file is an index into the setup's list, because the page is never
 * allowed to name a file.
 * @typedef {object} CodeAddress
 * @property {number} address
 * @property {string | null} symbol
 * @property {number | null} file
 * @property {number | null} line
 */

/**
 * Asks for pins over the span ticks up to end, or up to now if that is null.
 * @typedef {object} LogicQuery
 * @property {Array<string>} pins
 * @property {number} span
 * @property {number | null} end
 * @property {number} columns
 */

/**
 * @typedef {object} LogicView
 * @property {number} from
 * @property {number} end
 * @property {Array<LogicChannel>} channels
 */

/**
 * @typedef {object} MemoryQuery
 * @property {number} address
 * @property {number} count
 */

/**
 * kinds has a letter for each byte: m for memory, u for RAM that was never written, r for a register, and - for
 * nothing.
 * @typedef {object} MemoryView
 * @property {number} address
 * @property {Array<number>} values
 * @property {string} kinds
 * @property {Array<LabelInfo>} labels
 */

/**
 * Asks for a page of the font or of the tiles.
 * @typedef {object} PatternsQuery
 * @property {boolean} isTiles
 * @property {number} page
 */

/**
 * shown has the codes that are on the screen now.
 * @typedef {object} PatternsView
 * @property {number} pages
 * @property {number} colors
 * @property {Array<PatternInfo>} patterns
 * @property {Array<number>} shown
 * @property {Array<InkInfo>} palette
 */

/**
 * @typedef {Record<string, never>} RasterQuery
 */

/**
 * One field as the beam scans it. beam and each at count ticks from the HSYNC that begins scan line 0. The picture is
 * measured in ticks across and scan lines down.
 * @typedef {object} RasterView
 * @property {number} lineTicks
 * @property {number} fieldTicks
 * @property {number | null} beam
 * @property {BoxInfo} picture
 * @property {RasterTotals} totals
 * @property {Array<RasterRun>} runs
 * @property {Array<RasterFetch>} fetches
 * @property {Array<RasterEntry>} entries
 * @property {Array<RasterWrite>} writes
 */

/**
 * Asks for the registers of a block. With a filter, it asks for those of any block that have the filter in their name
 * or in a field's.
 * @typedef {object} RegistersQuery
 * @property {string | null} block
 * @property {string} filter
 */

/**
 * @typedef {object} RegistersView
 * @property {Array<RegisterInfo>} registers
 */

/**
 * @typedef {Record<string, never>} SetupQuery
 */

/**
 * What stays the same for as long as the status has the same generation.
 * @typedef {object} SetupView
 * @property {number} generation
 * @property {string} firmware
 * @property {string} chip
 * @property {boolean} hasPeripherals
 * @property {string | null} captions
 * @property {boolean} watches
 * @property {string | null} buildError
 * @property {Array<string>} remoteKeys
 * @property {Array<string>} frontKeys
 * @property {Array<string>} files
 * @property {Array<string>} blocks
 * @property {Array<PinInfo>} pins
 * @property {number} uploadBytes
 */

/**
 * @typedef {object} SourceQuery
 * @property {number} file
 */

/**
 * The lines are null if the file cannot be found.
 * @typedef {object} SourceView
 * @property {Array<string> | null} lines
 * @property {Array<number>} linesWithCode
 */

/**
 * @typedef {Record<string, never>} TrafficQuery
 */

/**
 * The I2C log and the serial terminals, up to now.
 * @typedef {object} TrafficView
 * @property {Array<TransferInfo>} transfers
 * @property {Array<TerminalInfo>} terminals
 */

/**
 * @typedef {object} VariablesQuery
 * @property {string} filter
 */

/**
 * @typedef {object} VariablesView
 * @property {Array<VariableInfo>} variables
 */

/**
 * @typedef {Record<string, never>} VramQuery
 */

/**
 * @typedef {object} VramView
 * @property {boolean} isOn
 * @property {Array<InkInfo>} palette
 * @property {Array<LayerInfo>} layers
 */

/**
 * @typedef {Record<string, never>} WarningsQuery
 */

/**
 * @typedef {object} WarningsView
 * @property {Array<RunWarningInfo>} warnings
 * @property {Array<BuildWarningInfo>} buildWarnings
 * @property {Array<string>} inferredRegisters
 * @property {Array<AssumptionInfo>} assumptions
 */

/**
 * The target and the value are expressions of the debugger.
 * @typedef {object} AssignCommand
 * @property {string} target
 * @property {string} value
 */

/**
 * @typedef {object} BackCommand
 * @property {StepKind} stride
 */

/**
 * @typedef {CodeLocation} ToggleBreakpointCommand
 */

/**
 * A line typed in the debugger's console.
 * @typedef {object} ConsoleLineCommand
 * @property {string} line
 */

/**
 * @typedef {object} DeleteBreakpointCommand
 * @property {number} breakpoint
 */

/**
 * @typedef {object} EnableBreakpointCommand
 * @property {number} breakpoint
 * @property {boolean} isEnabled
 */

/**
 * @typedef {object} GoCommand
 * @property {StepKind} stride
 */

/**
 * Leaves layers out of the picture, with a bit for each.
 * @typedef {object} HideLayersCommand
 * @property {number} layers
 */

/**
 * @typedef {Record<string, never>} ReleaseKeyCommand
 */

/**
 * Also ends a search of the past.
 * @typedef {Record<string, never>} PauseCommand
 */

/**
 * @typedef {object} PokeCommand
 * @property {number} address
 * @property {number} value
 */

/**
 * Holds down a key of the remote or of the front panel.
 * @typedef {object} PressKeyCommand
 * @property {string} key
 * @property {boolean} isFront
 */

/**
 * @typedef {Record<string, never>} RepeatCaptionsCommand
 */

/**
 * Pulses the chip's reset pin.
 * @typedef {Record<string, never>} ResetChipCommand
 */

/**
 * Reads the firmware again and starts from power-on.
 * @typedef {Record<string, never>} RestartCommand
 */

/**
 * @typedef {CodeLocation} RunToCommand
 */

/**
 * @typedef {object} SeekCommand
 * @property {number} tick
 */

/**
 * @typedef {object} SendTextCommand
 * @property {string} terminal
 * @property {string} text
 */

/**
 * In percent of real time. 0 is as fast as possible.
 * @typedef {object} SpeedCommand
 * @property {number} percent
 */

/**
 * @typedef {object} ToggleWatchpointCommand
 * @property {string} target
 */

/**
 * What every request has beside its own fields: an id that comes back in the reply, and its name.
 * @typedef {object} RequestHeader
 * @property {number | null} id
 * @property {string} do
 */

/**
 * A text message from the server. Each request gets one reply, and replies come in order.
 * @typedef {ResultReply | ErrorReply | StatusNotice} ServerMessage
 */

/**
 * The kind is "typed", "output", "note" or "error".
 * @typedef {object} ConsoleLine
 * @property {string} text
 * @property {string} kind
 */

/**
 * @typedef {object} CpuRegisterInfo
 * @property {string} name
 * @property {number} bits
 * @property {number} value
 * @property {string | null} pointsAt
 */

/**
 * @typedef {object} FlagInfo
 * @property {string} name
 * @property {number} mask
 * @property {boolean} isSet
 */

/**
 * @typedef {object} CallInfo
 * @property {CodeAddress} place
 * @property {string | null} interrupt
 * @property {boolean} isGuessed
 */

/**
 * @typedef {object} BreakpointInfo
 * @property {number} id
 * @property {boolean} isEnabled
 * @property {number} hits
 * @property {string | null} condition
 * @property {string} text
 * @property {Array<CodeAddress>} places
 */

/**
 * @typedef {object} DisplayInfo
 * @property {string} text
 * @property {string} value
 */

/**
 * @typedef {object} InstructionInfo
 * @property {CodeAddress} place
 * @property {string | null} label
 * @property {string} bytes
 * @property {string} text
 */

/**
 * The cell of one layer at a pixel. The row counts from 0, and the index is that of the word in its row. The ink is
 * null where the layer is clear. The box is the cell, in pixels of the screen.
 * @typedef {object} LayerHit
 * @property {string} layer
 * @property {number} row
 * @property {number} index
 * @property {WordInfo} word
 * @property {number | null} ink
 * @property {PatternHit | null} pattern
 * @property {BoxInfo} box
 */

/**
 * A colour register. A keyed colour shows the layer below, and one without YS only dims the programme.
 * @typedef {object} InkInfo
 * @property {string} name
 * @property {number} value
 * @property {boolean} ys
 * @property {boolean} isKeyed
 */

/**
 * @typedef {object} StoreInfo
 * @property {number} tick
 * @property {number} value
 * @property {number} bytes
 * @property {CodeAddress} place
 */

/**
 * A caption line and what the slicer made of it. The codes are the converter's samples.
 * @typedef {object} SlicerTrace
 * @property {number} tick
 * @property {string} codes
 * @property {Array<SlicerPoint>} points
 * @property {number} level
 * @property {number} highest
 * @property {number} lowest
 * @property {boolean} hasStartBit
 * @property {number} data
 * @property {boolean} isLocked
 * @property {SampleRange} levelWindow
 * @property {SampleRange} phaseWindow
 * @property {SampleRange} dataWindow
 */

/**
 * levels has a letter for each column: 0, 1, z, x for a change, or ? where nothing is known. The words are those of an
 * I2C bus that has this pin as its SDA.
 * @typedef {object} LogicChannel
 * @property {string} pin
 * @property {string} levels
 * @property {LogicClock | null} clock
 * @property {Array<LogicWord>} words
 */

/**
 * @typedef {object} LabelInfo
 * @property {number} address
 * @property {string} name
 */

/**
 * @typedef {object} PatternInfo
 * @property {number} code
 * @property {number} address
 * @property {string} dots
 * @property {boolean} isLoaded
 */

/**
 * @typedef {object} BoxInfo
 * @property {number} x
 * @property {number} y
 * @property {number} width
 * @property {number} height
 */

/**
 * The first three are ticks, and the others are counts.
 * @typedef {object} RasterTotals
 * @property {number} main
 * @property {number} interrupts
 * @property {number} dma
 * @property {number} entries
 * @property {number} writes
 */

/**
 * Instructions without a gap, in one interrupt's handler or in none.
 * @typedef {object} RasterRun
 * @property {number} at
 * @property {number} length
 * @property {string | null} interrupt
 */

/**
 * The OSD's DMA stops the CPU to fetch a row.
 * @typedef {object} RasterFetch
 * @property {number} tick
 * @property {number} at
 * @property {number} length
 * @property {string} layer
 * @property {number} address
 * @property {number} cycles
 */

/**
 * The CPU takes an interrupt.
 * @typedef {object} RasterEntry
 * @property {number} tick
 * @property {number} at
 * @property {string} interrupt
 * @property {CodeAddress} place
 */

/**
 * @typedef {object} RasterWrite
 * @property {number} tick
 * @property {number} at
 * @property {string} register
 * @property {number} bytes
 * @property {number} value
 * @property {CodeAddress} place
 */

/**
 * @typedef {object} RegisterInfo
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
 * @property {Array<RegisterFieldInfo>} fields
 */

/**
 * @typedef {object} PinInfo
 * @property {string} name
 * @property {Array<string>} functions
 */

/**
 * @typedef {object} TransferInfo
 * @property {number} from
 * @property {number} end
 * @property {string} sda
 * @property {string} scl
 * @property {string | null} device
 * @property {Array<string>} words
 */

/**
 * @typedef {object} TerminalInfo
 * @property {string} name
 * @property {number} baud
 * @property {number} badFrames
 * @property {string} text
 */

/**
 * @typedef {object} VariableInfo
 * @property {string} name
 * @property {number} address
 * @property {number} bits
 * @property {number} value
 */

/**
 * patterns has the dots of each code that the rows use, a byte for each dot.
 * @typedef {object} LayerInfo
 * @property {string} name
 * @property {boolean} isShown
 * @property {Array<RowInfo>} rows
 * @property {Record<number, string>} patterns
 */

/**
 * @typedef {object} RunWarningInfo
 * @property {string} code
 * @property {boolean} isNote
 * @property {string} text
 * @property {number} count
 * @property {CodeAddress} place
 */

/**
 * @typedef {object} BuildWarningInfo
 * @property {string} text
 * @property {string} location
 * @property {number | null} file
 * @property {number} line
 */

/**
 * @typedef {object} AssumptionInfo
 * @property {string} name
 * @property {string} statement
 */

/**
 * @typedef {'Continue' | 'Instruction' | 'InstructionOver' | 'Line' | 'LineOver' | 'Out' | 'ScanLine' | 'Field'}
 * StepKind
 */

/**
 * @typedef {LineLocation | AddressLocation} CodeLocation
 */

/**
 * The result is a view for a query, and null for a command.
 * @typedef {object} ResultReply
 * @property {number | null} id
 * @property {unknown | null} result
 */

/**
 * The id is null if the request could not be read that far.
 * @typedef {object} ErrorReply
 * @property {number | null} id
 * @property {string} error
 */

/**
 * Sent to every page without being asked for.
 * @typedef {object} StatusNotice
 * @property {StatusView} status
 */

/**
 * A code word of a row. front and back are indexes into the palette.
 * @typedef {object} WordInfo
 * @property {number} address
 * @property {number} value
 * @property {string} kind
 * @property {number} cells
 * @property {number | null} code
 * @property {number | null} front
 * @property {number | null} back
 * @property {Array<WordFieldInfo>} fields
 */

/**
 * A pattern, and which of its dots is at the pixel.
 * @typedef {object} PatternHit
 * @property {number} address
 * @property {string} dots
 * @property {number} x
 * @property {number} y
 */

/**
 * A sample at which the slicer did something.
 * @typedef {object} SlicerPoint
 * @property {number} at
 * @property {SlicerPointKind} kind
 * @property {boolean} isHigh
 */

/**
 * @typedef {object} SampleRange
 * @property {number} start
 * @property {number} end
 */

/**
 * A periodic signal, in ticks.
 * @typedef {object} LogicClock
 * @property {number} period
 * @property {number} high
 */

/**
 * @typedef {object} LogicWord
 * @property {number} tick
 * @property {string} text
 */

/**
 * @typedef {object} RegisterFieldInfo
 * @property {string} name
 * @property {number} high
 * @property {number} low
 * @property {number} value
 */

/**
 * @typedef {object} RowInfo
 * @property {number} address
 * @property {PlacementInfo} placement
 * @property {Array<WordInfo>} words
 */

/**
 * A line of a source file. The file is an index into the setup's list.
 * @typedef {object} LineLocation
 * @property {number} file
 * @property {number} line
 */

/**
 * @typedef {object} AddressLocation
 * @property {number} address
 */

/**
 * generation goes up when the setup changes, and stops each time the machine stops. A speed of 0 is as fast as
 * possible. start and end are those of the history.
 * @typedef {object} StatusView
 * @property {number} generation
 * @property {number} stops
 * @property {boolean} isRunning
 * @property {Array<string>} reasons
 * @property {number} speed
 * @property {number | null} measuredSpeed
 * @property {number} now
 * @property {number} start
 * @property {number} end
 * @property {CodeAddress} place
 * @property {boolean} isAsleep
 * @property {number | null} scanLine
 * @property {Array<LedInfo>} leds
 * @property {Array<FilterInfo>} levels
 * @property {number} hiddenLayers
 * @property {number} warnings
 * @property {number} consoleLines
 * @property {Array<string>} screenText
 */

/**
 * @typedef {object} WordFieldInfo
 * @property {string} name
 * @property {number} value
 */

/**
 * @typedef {'rise' | 'idle' | 'start' | 'data'} SlicerPointKind
 */

/**
 * @typedef {object} PlacementInfo
 * @property {number} x
 * @property {number} dotWidth
 * @property {number} top
 * @property {number} dotHeight
 * @property {boolean} ignoresShutters
 */

/**
 * @typedef {object} LedInfo
 * @property {string} name
 * @property {boolean} isLit
 */

/**
 * The output of an RC filter on the board.
 * @typedef {object} FilterInfo
 * @property {string} name
 * @property {number} volts
 */
