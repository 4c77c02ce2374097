using System.Collections.Immutable;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace RigGateway.Analyzers;

/// <summary>
/// Reports a string that is converted to a verbatim <c>Message</c> although it depends on the language.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
internal sealed partial class UntranslatedTextAnalyzer : DiagnosticAnalyzer
{
    private static readonly DiagnosticDescriptor UntranslatedText = new(
        "RIG002", "Untranslated text", "Add this text to the catalogue, or build it with Message.Concat",
        "Localization", DiagnosticSeverity.Warning, true);

    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => [UntranslatedText];

    /// <summary>Matches a word, but no unit or symbol such as <c>mmHg</c>, <c>min</c> or <c>Zc</c>.</summary>
    [GeneratedRegex(@"\b([A-Za-z][a-z]{3,}|and|the|for|not|of|to|or|no|is|at|in)\b")]
    private static partial Regex Word { get; }

    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        context.RegisterOperationAction(AnalyzeConversion, OperationKind.Conversion);
    }

    private static void AnalyzeConversion(OperationAnalysisContext context)
    {
        if (context.Operation is IConversionOperation { OperatorMethod.ReturnType.Name: "Message" } conversion
            && DependsOnLanguage(conversion.Operand))
        {
            context.ReportDiagnostic(Diagnostic.Create(UntranslatedText, conversion.Syntax.GetLocation()));
        }
    }

    private static bool DependsOnLanguage(IOperation? operation) => operation switch
    {
        // A named constant of one word is an identifier, such as a file's name.
        IFieldReferenceOperation { ConstantValue.Value: string name } when !name.Contains(' ') => false,
        { ConstantValue: { HasValue: true, Value: string text } } => Word.IsMatch(text),
        IInterpolationOperation { Expression.Type: { } type } when IsLocalized(type) => true,
        IConditionalOperation choice => DependsOnLanguage(choice.WhenTrue) || DependsOnLanguage(choice.WhenFalse),
        ISwitchExpressionOperation choice => choice.Arms.Any(arm => DependsOnLanguage(arm.Value)),
        IInterpolatedStringOperation or IInterpolatedStringContentOperation or IBinaryOperation or ICoalesceOperation
            or IConversionOperation => operation.ChildOperations.Any(DependsOnLanguage),
        _ => false,
    };

    private static bool IsLocalized(ITypeSymbol type) =>
        type.ToString() is "double" or "double?" || type.Name == "Message" || type.BaseType?.Name == "Message";
}
