using System.Collections;
using DistCrowd.Grains.Telemetry;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry.Exporter;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace DistCrowd.Silo.Telemetry;

/// <summary>Metrics for /metrics, and metrics, traces and logs by OTLP for whichever of them the standard OTEL_ variables give an endpoint.</summary>
internal static class TelemetryHosting
{
    public static void AddTelemetry(this WebApplicationBuilder builder)
    {
        var settings = builder.Configuration;
        settings.AddInMemoryCollection(Environment.GetEnvironmentVariables().Cast<DictionaryEntry>()
            .Select(variable => KeyValuePair.Create((string)variable.Key, (string?)variable.Value)).Where(variable => variable.Key.StartsWith("OTEL_", StringComparison.Ordinal)));
        var telemetry = builder.Services.AddOpenTelemetry().ConfigureResource(resource => resource.AddService("distcrowd").AddEnvironmentVariableDetector());
        telemetry.WithMetrics(metrics =>
        {
            metrics.AddMeter(EngineMetrics.Name, "Microsoft.Orleans", "Microsoft.AspNetCore.Hosting", "System.Runtime").AddPrometheusExporter();
            if (Exporter(settings, "METRICS") is { } exporter)
            {
                metrics.AddOtlpExporter("metrics", exporter);
            }
        });
        if (Exporter(settings, "LOGS") is { } logs)
        {
            telemetry.WithLogging(logging => logging.AddOtlpExporter("logs", logs), options => options.IncludeFormattedMessage = true);
        }

        if (Exporter(settings, "TRACES") is { } traces)
        {
            telemetry.WithTracing(tracing => tracing
                .AddAspNetCoreInstrumentation(options => options.Filter = context => !HttpMethodsThatOnlyRead.Contains(context.Request.Method))
                .AddSource(EngineMetrics.Name)
                .AddOtlpExporter("traces", traces));
        }
    }

    /// <summary>Probes, scrapes and polls would drown the requests that change something.</summary>
    private static string[] HttpMethodsThatOnlyRead { get; } = ["GET", "HEAD", "OPTIONS"];

    private static Action<OtlpExporterOptions>? Exporter(IConfiguration settings, string signal) =>
        Endpoint(settings, $"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT") is { } own ? options => options.Endpoint = own
        : Endpoint(settings, "OTEL_EXPORTER_OTLP_ENDPOINT") is null ? null
        : _ => { };

    private static Uri? Endpoint(IConfiguration settings, string variable) =>
        string.IsNullOrEmpty(settings[variable]) ? null
        : Uri.TryCreate(settings[variable], UriKind.Absolute, out var url) && url.Scheme is "http" or "https" ? url
        : throw new Engine.Scenarios.BadInputException(default, $"{variable} must be a URL such as http://collector:4317.");
}
