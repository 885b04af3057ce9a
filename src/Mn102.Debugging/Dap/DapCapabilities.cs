namespace Mn102.Debugging.Dap;

internal static class DapCapabilities
{
    /// <summary>The body of the response to "initialize".</summary>
    public static object All =>
        new
        {
            supportsConfigurationDoneRequest = true,
            supportsFunctionBreakpoints = true,
            supportsConditionalBreakpoints = true,
            supportsHitConditionalBreakpoints = true,
            supportsLogPoints = true,
            supportsInstructionBreakpoints = true,
            supportsDataBreakpoints = true,
            supportsEvaluateForHovers = true,
            supportsStepBack = true,
            supportsSteppingGranularity = true,
            supportsSetVariable = true,
            supportsSetExpression = true,
            supportsReadMemoryRequest = true,
            supportsWriteMemoryRequest = true,
            supportsDisassembleRequest = true,
            supportsExceptionInfoRequest = true,
            supportsRestartRequest = true,
            supportsTerminateRequest = true,
            exceptionBreakpointFilters = DapBreakpoints.Filters.Select(each => new
            {
                filter = each.Key,
                label = each.Value.Label,
            }),
        };
}
