package report

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/mpccfw/mpccfw/internal/study/report/drawing"
	"github.com/mpccfw/mpccfw/internal/text/textfile"
)

type point = drawing.Point

// A figure is curves on one pair of axes. Each curve has its own marker and
// dashes as well as a colour, so that none needs colour to be told apart.
type figure struct {
	name   string
	x, y   axis
	curves []curve
	height float64 // of the axes with their labels; 0 for the usual shape
}

// An axis has ticks at whole numbers, a round number apart.
type axis struct {
	label     string
	low, high float64
	tickLabel func(float64) string
	most      int // ticks
}

func (a axis) ticks() (marks []float64) {
	step := 1.0
	for k := 0; (a.high-a.low)/step > float64(a.most); k++ {
		step *= [...]float64{2, 2.5, 2}[k%3]
	}
	for k := step*math.Ceil(a.low/step) + 0; k <= a.high; k += step {
		marks = append(marks, k)
	}
	return marks
}

func (a axis) share(value float64) float64 { return (value - a.low) / (a.high - a.low) }

type curve struct {
	label         string
	line, markers []point   // a point of the line that is NaN breaks it
	starts        []float64 // places along x that get a rule
	style         int       // or background
}

const background = -1

// A marker is a regular polygon, filled or outlined; one of two corners is drawn twice, as a cross.
type marker struct {
	corners int
	degrees float64 // of the first corner, from the top
	filled  bool
}

// The colours are Okabe and Ito's.
var (
	palette = []drawing.Colour{0x000000, 0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9}
	markers = []marker{{20, 0, true}, {4, 45, false}, {3, 0, true}, {2, 45, false}, {4, 45, true}, {20, 0, false}, {2, 0, false}, {3, 0, false}}
	dashes  = [][]float64{nil, {6, 2.5}, {1.5, 2}, {7, 2, 1.5, 2}, {3, 3}}
)

func (m marker) paths(at point, colour drawing.Colour) []drawing.Path {
	radius, width := 3+2/float64(m.corners), 0.8
	if m.filled {
		width = 0
	}
	polygon := func(degrees float64) drawing.Path {
		path := drawing.Path{Colour: colour, Width: width}
		for k := range m.corners + 1 {
			sin, cos := math.Sincos(2 * math.Pi * (degrees/360 + float64(k)/float64(m.corners)))
			path.Points = append(path.Points, point{X: at.X + radius*sin, Y: at.Y - radius*cos})
		}
		return path
	}
	if m.corners == 2 {
		return []drawing.Path{polygon(m.degrees), polygon(m.degrees + 90)}
	}
	return []drawing.Path{polygon(m.degrees)}
}

func (c curve) draw(d *drawing.Drawing, place func(point) point) {
	line := drawing.Path{Colour: 0xc3c3c3, Width: 0.7}
	if c.style != background {
		line.Colour, line.Width, line.Dashes = palette[c.style%len(palette)], 1.3, dashes[c.style%len(dashes)]
	}
	for k, p := range c.line {
		if !math.IsNaN(p.Y) {
			line.Points = append(line.Points, place(p))
		}
		if (math.IsNaN(p.Y) || k == len(c.line)-1) && len(line.Points) > 0 {
			d.Paths, line.Points = append(d.Paths, line), nil
		}
	}
	for _, p := range c.markers {
		d.Paths = append(d.Paths, markers[c.style%len(markers)].paths(place(p), line.Colour)...)
	}
}

const (
	pageWidth, columnWidth  = 320, 240 // of a figure on the page, and by default in a file
	usualShape              = 0.72
	sampleWidth, legendLine = 34, 12
)

// drawSample draws the curve's entry in a legend, from its top left corner.
func (c curve) drawSample(d *drawing.Drawing, corner point) {
	if c.line, c.markers = []point{{}, {X: sampleWidth}}, nil; c.style != background {
		c.markers = []point{{X: sampleWidth / 2}}
	}
	c.draw(d, func(p point) point { return point{X: corner.X + p.X, Y: corner.Y + legendLine/2} })
}

// draw adds the figure at the bottom of a drawing. Without a label for x, it counts on the next figure's.
func (f figure) draw(d *drawing.Drawing) {
	const left, gap, tick = 46, 3, 4
	top := d.Height + 8
	d.Height += cmp.Or(f.height, usualShape*d.Width)
	right, bottom := d.Width-12, d.Height-33
	if f.x.label == "" {
		d.Height -= 12
	}
	place := func(p point) point {
		return point{X: left + f.x.share(p.X)*(right-left), Y: bottom + f.y.share(p.Y)*(top-bottom)}
	}
	rule := func(colour drawing.Colour, x0, y0, x1, y1 float64) {
		d.Paths = append(d.Paths, drawing.Path{Points: []point{{X: x0, Y: y0}, {X: x1, Y: y1}}, Colour: colour, Width: 0.5})
	}
	const black, faint = 0, 0xebebeb
	rule(black, left, bottom+gap, right, bottom+gap)
	for _, k := range f.x.ticks() {
		x := place(point{X: k}).X
		rule(faint, x, top, x, bottom)
		rule(black, x, bottom+gap, x, bottom+gap+tick)
		d.Texts = append(d.Texts, drawing.Text{Text: f.x.tickLabel(k), At: point{X: x, Y: bottom + gap + tick + 9}, Size: 8, Anchor: drawing.Middle})
	}
	rule(black, left-gap, top, left-gap, bottom)
	for _, k := range f.y.ticks() {
		y := place(point{Y: k}).Y
		rule(faint, left, y, right, y)
		rule(black, left-gap-tick, y, left-gap, y)
		d.Texts = append(d.Texts, drawing.Text{Text: f.y.tickLabel(k), At: point{X: left - gap - tick - 2, Y: y + 3}, Size: 8, Anchor: drawing.End})
	}
	d.Texts = append(d.Texts,
		drawing.Text{Text: f.x.label, At: point{X: (left + right) / 2, Y: bottom + 28}, Size: 9, Anchor: drawing.Middle},
		drawing.Text{Text: f.y.label, At: point{X: 10, Y: (top + bottom) / 2}, Size: 9, Anchor: drawing.Middle, Upwards: true})
	for _, c := range f.curves {
		for _, start := range c.starts {
			x, colour := place(point{X: start}).X, palette[c.style%len(palette)]
			rule(colour, x, top-gap, x, bottom)
			d.Paths = append(d.Paths, markers[c.style%len(markers)].paths(point{X: x, Y: top - gap}, colour)...)
		}
	}
	for _, c := range slices.Backward(f.curves) { // the first on top
		c.draw(d, place)
	}
}

// stack draws figures one below another.
func stack(width float64, figures ...figure) drawing.Drawing {
	d := drawing.Drawing{Width: width}
	for _, f := range figures {
		f.draw(&d)
	}
	return d
}

// forPaper adds the first figure's legend below, and any note, within the width.
func forPaper(width float64, note string, figures ...figure) drawing.Drawing {
	const margin = 6
	d := stack(width, figures...)
	write := func(text string, left float64) {
		for _, line := range wrapped(plain(text), width-left-margin) {
			line.At = point{X: left, Y: d.Height + 9}
			d.Texts, d.Height = append(d.Texts, line), d.Height+legendLine
		}
	}
	for _, c := range figures[0].curves {
		c.drawSample(&d, point{X: margin, Y: d.Height})
		write(c.label, sampleWidth+2*margin)
	}
	write(note, margin)
	d.Height += margin
	d.Paths = slices.Insert(d.Paths, 0, drawing.Path{Points: []point{{}, {X: d.Width}, {X: d.Width, Y: d.Height}, {Y: d.Height}}, Colour: 0xffffff})
	return d
}

// wrapped breaks a text at blanks, or for want of one anywhere.
func wrapped(text string, width float64) (lines []drawing.Text) {
	const size = 8
	for rest := []rune(strings.TrimSpace(text)); len(rest) > 0; {
		end, blank := 1, 0
		for ; end < len(rest) && (drawing.Text{Text: string(rest[:end+1]), Size: size}).Width() <= width; end++ {
			if rest[end] == ' ' {
				blank = end
			}
		}
		if end < len(rest) && blank > 0 {
			end = blank
		}
		lines, rest = append(lines, drawing.Text{Text: string(rest[:end]), Size: size}), []rune(strings.TrimSpace(string(rest[end:])))
	}
	return lines
}

func drawingFiles(stem string, d drawing.Drawing) []textfile.File {
	return []textfile.File{{Path: stem + ".svg", Data: d.SVG()}, {Path: stem + ".pdf", Data: d.PDF()}}
}
