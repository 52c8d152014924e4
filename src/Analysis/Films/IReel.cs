using SkiaSharp;

namespace DistCrowd.Analysis.Films;

/// <summary>Takes a film's pictures one by one, all of one size and in BGRA order, and keeps none.</summary>
internal interface IReel
{
    int FramesPerSecond { get; }

    void Add(SKBitmap picture);

    void Finish();
}
