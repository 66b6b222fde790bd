package report

import (
	"bytes"
	"fmt"
	"html/template"
	"image/color"
	"math"
	"sort"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

// A figure is curves on one pair of axes. Each curve has its own marker and
// dashes as well as a colour, so that none needs colour to be told apart.
type figure struct {
	name, xLabel, yLabel string
	curves               []curve
	setAxes              func(*plot.Plot)
}

type curve struct {
	label         string
	line, markers plotter.XYs
	style         int // negative for the grey background
}

// The colours are Okabe and Ito's.
var (
	palette = []color.RGBA{{0, 0, 0, 255}, {0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {204, 121, 167, 255}, {230, 159, 0, 255}, {86, 180, 233, 255}}
	glyphs  = []draw.GlyphDrawer{draw.CircleGlyph{}, draw.SquareGlyph{}, draw.PyramidGlyph{}, draw.CrossGlyph{}, draw.BoxGlyph{}, draw.RingGlyph{}, draw.PlusGlyph{}, draw.TriangleGlyph{}}
	dashes  = [][]vg.Length{nil, {6, 2.5}, {1.5, 2}, {7, 2, 1.5, 2}, {3, 3}}
	sans    = font.Font{Typeface: "Liberation", Variant: "Sans"}
)

func (c curve) plotters() (*plotter.Line, *plotter.Scatter) {
	line, markers := &plotter.Line{XYs: c.line}, &plotter.Scatter{}
	line.LineStyle = draw.LineStyle{Color: color.Gray{Y: 195}, Width: 0.7}
	if c.style >= 0 {
		colour := palette[c.style%len(palette)]
		line.LineStyle = draw.LineStyle{Color: colour, Width: 1.3, Dashes: dashes[c.style%len(dashes)]}
		markers.XYs, markers.GlyphStyle = c.markers, draw.GlyphStyle{Color: colour, Radius: 3, Shape: glyphs[c.style%len(glyphs)]}
	}
	return line, markers
}

func (c curve) drawSample(canvas draw.Canvas) {
	line, markers := c.plotters()
	line.Thumbnail(&canvas)
	markers.Thumbnail(&canvas)
}

const (
	figureWidth, figureHeight = 320, 230
	sampleWidth, legendLine   = 34, 12
)

func (f figure) draw(canvas draw.Canvas) {
	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text = f.xLabel, f.yLabel
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font, axis.Padding = font.From(sans, 10), font.From(sans, 9), 2
	}
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 235}, color.Gray{Y: 235}
	p.Add(grid)
	for k := len(f.curves) - 1; k >= 0; k-- { // the first on top
		line, markers := f.curves[k].plotters()
		p.Add(line, markers)
	}
	f.setAxes(p)
	p.Draw(draw.Crop(canvas, 2, -6, 2, -4))
}

// standalone draws the figure with its legend below, for a paper.
func (f figure) standalone(newCanvas func(width, height vg.Length) vg.CanvasWriterTo) ([]byte, error) {
	style := draw.TextStyle{Color: color.Black, Font: font.From(sans, 8), YAlign: draw.YCenter, Handler: plot.DefaultTextHandler}
	width, legendHeight := vg.Length(figureWidth), vg.Length(legendLine*len(f.curves)+6)
	for _, c := range f.curves {
		width = max(width, sampleWidth+16+style.Width(plain(c.label)))
	}
	target := newCanvas(width, figureHeight+legendHeight)
	canvas := draw.New(target)
	canvas.FillPolygon(color.White, []vg.Point{{}, {X: width}, canvas.Max, {Y: canvas.Max.Y}})
	f.draw(draw.Crop(canvas, 0, 0, legendHeight, 0))
	for k, c := range f.curves {
		bottom := legendHeight - vg.Length(legendLine*(k+1))
		c.drawSample(draw.Canvas{Canvas: target, Rectangle: vg.Rectangle{Min: vg.Point{X: 6, Y: bottom}, Max: vg.Point{X: 6 + sampleWidth, Y: bottom + legendLine}}})
		canvas.FillText(style, vg.Point{X: sampleWidth + 12, Y: bottom + legendLine/2}, plain(c.label))
	}
	var out bytes.Buffer
	_, err := target.WriteTo(&out)
	return out.Bytes(), err
}

func (f figure) files() (svg, pdf []byte, err error) {
	if svg, err = f.standalone(func(w, h vg.Length) vg.CanvasWriterTo { return vgsvg.New(w, h) }); err == nil {
		pdf, err = f.standalone(func(w, h vg.Length) vg.CanvasWriterTo { return vgpdf.New(w, h) })
	}
	return svg, pdf, err
}

// inline draws SVG for the page. No name goes into it: the legend there is HTML, which can wrap.
func inline(width, height vg.Length, paint func(draw.Canvas)) template.HTML {
	target := vgsvg.New(width, height)
	paint(draw.New(target))
	var out bytes.Buffer
	_, _ = target.WriteTo(&out) // a buffer takes everything
	return template.HTML(out.Bytes()[max(0, bytes.Index(out.Bytes(), []byte("<svg"))):])
}

// profile is that of Dolan and Moré, "Benchmarking Optimization Software with
// Performance Profiles". The first styled variants get a look of their own.
func (r *results) profile(m metric, styled int) figure {
	const points, markers = 200, 4
	widest := 2.0
	for _, v := range r.ranked {
		if ratios := v.ratios[m]; len(ratios) > 0 {
			widest = max(widest, min(1.1*ratios[len(ratios)-1], 1024))
		}
	}
	f := figure{name: "profile-" + metricNames[m], xLabel: metricNames[m] + ", as a multiple of the least", yLabel: "share of the problems"}
	for rank, v := range r.ranked {
		ratios := v.ratios[m]
		if len(ratios) == 0 && v.best > 0 { // a rival that does not say
			continue
		}
		at := func(position float64) plotter.XY {
			tau := math.Pow(widest, position)
			return plotter.XY{X: tau, Y: float64(sort.SearchFloat64s(ratios, tau*(1+1e-12))) / float64(len(r.problems))}
		}
		c := curve{label: v.name, line: plotter.XYs{at(0)}, style: rank}
		for k := 1; k <= points; k++ {
			if last, next := c.line[len(c.line)-1], at(float64(k)/points); next.Y != last.Y || k == points {
				c.line = append(c.line, plotter.XY{X: next.X, Y: last.Y}, next)
			}
		}
		for k := range markers { // staggered, so that curves that coincide still show
			c.markers = append(c.markers, at((float64(k)+(float64(rank)+0.5)/float64(min(styled, len(r.ranked))))/markers))
		}
		if rank >= styled {
			c.style = -1
		}
		f.curves = append(f.curves, c)
	}
	f.setAxes = func(p *plot.Plot) {
		p.X.Scale, p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = plot.LogScale{}, 1, widest, 0, 1.02
		p.X.Tick.Marker = ticks(0, math.Log2(widest), func(k float64) plot.Tick { return plot.Tick{Value: math.Exp2(k), Label: fmt.Sprint(math.Exp2(k))} })
		p.Y.Tick.Marker = ticks(0, 4, func(k float64) plot.Tick { return plot.Tick{Value: k / 4, Label: fmt.Sprintf("%g%%", 25*k)} })
	}
	return f
}

// ticks marks whole numbers from low to high, at most eight or so of them.
func ticks(low, high float64, tick func(k float64) plot.Tick) (marks plot.ConstantTicks) {
	for k, step := math.Ceil(low), max(1, math.Ceil((high-low)/8)); k <= high; k += step {
		marks = append(marks, tick(k))
	}
	return marks
}
