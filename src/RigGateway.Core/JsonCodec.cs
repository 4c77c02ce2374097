using System.Buffers;
using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace RigGateway;

/// <summary>Reads and writes the types of source-generated contexts, in the dialect of <see cref="Json"/>.</summary>
internal sealed class JsonCodec(params IJsonTypeInfoResolver[] contexts)
{
    private const int ChunkBytes = 16 * 1024;

    private readonly ConcurrentDictionary<(MessageFormatter, bool), JsonSerializerOptions> _options = [];

    /// <summary>Whether a missing constructor parameter, or null for a non-nullable member, is an error.</summary>
    public bool RequiresMembers { get; init; }

    public bool SkipsUnknownMembers { get; init; }

    /// <param name="formatter">Renders the messages in the value. The default is English.</param>
    public JsonTypeInfo<T> GetTypeInfo<T>(MessageFormatter? formatter = null, bool indented = false) =>
        (JsonTypeInfo<T>)GetTypeInfo(typeof(T), formatter, indented);

    /// <inheritdoc cref="GetTypeInfo{T}"/>
    public JsonTypeInfo GetTypeInfo(Type type, MessageFormatter? formatter = null, bool indented = false) =>
        _options.GetOrAdd((formatter ?? MessageFormatter.Default, indented), (key, codec) =>
            codec.CreateOptions(key.Item1, key.Item2), this)
            .GetTypeInfo(type);

    /// <summary>Writes the properties of the value's runtime type.</summary>
    public string Serialize(object value, MessageFormatter? formatter = null, bool indented = false) =>
        JsonSerializer.Serialize(value, GetTypeInfo(value.GetType(), formatter, indented));

    /// <inheritdoc cref="Serialize"/>
    public byte[] SerializeToUtf8Bytes(object value, MessageFormatter? formatter = null) =>
        JsonSerializer.SerializeToUtf8Bytes(value, GetTypeInfo(value.GetType(), formatter));

    /// <summary>Writes chunks that end between tokens, so that the whole text is never in memory.</summary>
    /// <param name="writeChunk">Receives UTF-8 with no line break. The span is valid only during the call.</param>
    public void SerializeInChunks(
        object value, Action<ReadOnlySpan<byte>> writeChunk, MessageFormatter? formatter = null)
    {
        var typeInfo = GetTypeInfo(value.GetType(), formatter);
        using var writer =
            new Utf8JsonWriter(new ChunkWriter(writeChunk), new() { Encoder = typeInfo.Options.Encoder });
        JsonSerializer.Serialize(writer, value, typeInfo);
    }

    /// <exception cref="JsonException">The JSON is invalid, or is null.</exception>
    public T Deserialize<T>(string json) =>
        JsonSerializer.Deserialize(json, GetTypeInfo<T>()) ?? throw new JsonException("The JSON is null.");

    /// <inheritdoc cref="Deserialize{T}(string)"/>
    public T Deserialize<T>(ReadOnlySpan<byte> json) =>
        JsonSerializer.Deserialize(json, GetTypeInfo<T>()) ?? throw new JsonException("The JSON is null.");

    private JsonSerializerOptions CreateOptions(MessageFormatter formatter, bool indented)
    {
        var options = Json.ConfigureOptions(new()
        {
            TypeInfoResolver = JsonTypeInfoResolver.Combine(contexts),
            WriteIndented = indented,
            RespectNullableAnnotations = RequiresMembers,
            RespectRequiredConstructorParameters = RequiresMembers,
            Converters = { new MessageTextConverter(formatter) },
        });
        options.UnmappedMemberHandling = SkipsUnknownMembers ? JsonUnmappedMemberHandling.Skip
            : options.UnmappedMemberHandling;
        options.MakeReadOnly();
        return options;
    }

    private sealed class ChunkWriter(Action<ReadOnlySpan<byte>> writeChunk) : IBufferWriter<byte>
    {
        private byte[] _buffer = new byte[ChunkBytes];

        public void Advance(int count) => writeChunk(_buffer.AsSpan(0, count));

        public Memory<byte> GetMemory(int sizeHint = 0) =>
            _buffer = sizeHint > _buffer.Length ? new byte[sizeHint] : _buffer;

        public Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;
    }
}
