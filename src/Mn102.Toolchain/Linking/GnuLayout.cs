using Mn102.Hardware;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Linking;

/// <summary>
/// The script that applies when addresses are given in ld's way, as with <c>-Ttext</c>, and none of the user's scripts
/// has SECTIONS. It gives the addresses that ld gives without a script: each section follows the one before, and
/// nothing is copied.
/// </summary>
internal static class GnuLayout
{
    public static SourceFile Script(LayoutOptions options)
    {
        var usualStart = options.BehindSerialLoader ? MemoryMap.UserResetEntry : MemoryMap.Rom.Start;
        var text = $$"""
            SECTIONS
            {
                . = SEGMENT_START("text-segment", {{usualStart}});
                .init : { *(.init) }
                .text :
                {
                    *(.entry)
                    *(.text.unlikely .text.unlikely.*) *(.text.exit .text.exit.*)
                    *(.text.startup .text.startup.*) *(.text.hot .text.hot.*)
                    *(.text .text.* .gnu.linkonce.t.*)
                }
                .fini : { *(.fini) }
                PROVIDE(etext = .); PROVIDE(_etext = .); PROVIDE(__etext = .);
                .rodata : { *(.rodata .rodata.* .gnu.linkonce.r.*) }
                .eh_frame : { *(.eh_frame) }
                .gcc_except_table : { *(.gcc_except_table) }
                .init_array :
                {
                    PROVIDE(__init_array_start = .);
                    *(SORT_BY_INIT_PRIORITY(.init_array.*) SORT_BY_INIT_PRIORITY(.ctors.*)) *(.init_array .ctors)
                    PROVIDE(__init_array_end = .);
                }
                .fini_array :
                {
                    PROVIDE(__fini_array_start = .);
                    *(SORT_BY_INIT_PRIORITY(.fini_array.*) SORT_BY_INIT_PRIORITY(.dtors.*)) *(.fini_array .dtors)
                    PROVIDE(__fini_array_end = .);
                }
                PROVIDE(___ctors = .); PROVIDE(___ctors_end = .); PROVIDE(___dtors = .); PROVIDE(___dtors_end = .);
                .data : { *(.data .data.* .gnu.linkonce.d.*) }
                PROVIDE(edata = .); PROVIDE(_edata = .);
                PROVIDE(__bss_start = .);
                .bss : { *(.bss .bss.* .gnu.linkonce.b.*) *(COMMON) . = ALIGN(. != 0 ? 4 : 1); }
                . = ALIGN(4);
                PROVIDE(end = .); PROVIDE(_end = .);
                PROVIDE(_stack = 0x80000);
            }
            """;
        return new SourceFile("ld's layout", text) { IsBuiltIn = true };
    }
}
