using System.Runtime.CompilerServices;
using Mn102.Hardware.Input;

// Programs that are already compiled look for this type in this assembly.
[assembly: TypeForwardedTo(typeof(InputException))]
