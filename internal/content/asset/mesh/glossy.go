package mesh

import "math"

// Glossy is a surface as KHR_materials_pbrSpecularGlossiness gives it. Its colours are linear.
type Glossy struct {
	Diffuse, Specular Vector
	Glossiness        float64
}

// dielectric is what a metallic-roughness surface that is no metal reflects head on.
const dielectric = 0.04

// MayBeMetal reports whether the surface reflects more than a dielectric. If not, its base colour is its diffuse one.
func (g Glossy) MayBeMetal() bool {
	const rounding = 1e-6 // of a float32
	return g.strength() > dielectric+rounding
}

func (g Glossy) strength() float64 { return max(g.Specular[0], g.Specular[1], g.Specular[2]) }

// Convert returns the metallic-roughness surface that scatters and reflects as much light. All values are from 0 to 1.
//
// Such a surface scatters base * (1 - dielectric) * (1 - metallic), and reflects mix(dielectric, base, metallic).
// For the brightness of the colours, these two equations give a quadratic in metallic.
func (g Glossy) Convert() (base Vector, metallic, roughness float64) {
	base = g.Diffuse
	if g.MayBeMetal() {
		matte := g.Diffuse.Times((1 - g.strength()) / (1 - dielectric)) // base * (1 - metallic)
		reflected := brightness(g.Specular)
		b := brightness(matte) + reflected - 2*dielectric
		c := min(dielectric-reflected, 0)
		metallic = share((math.Sqrt(b*b-4*dielectric*c) - b) / (2 * dielectric))
		if reflected <= dielectric {
			metallic = 0
		}
		for i := range base {
			const least = 1e-6
			fromDiffuse := matte[i] / max(1-metallic, least)
			fromSpecular := (g.Specular[i] - dielectric*(1-metallic)) / max(metallic, least)
			base[i] = fromDiffuse + (fromSpecular-fromDiffuse)*metallic*metallic // each is reliable at its own end
		}
	}
	return Vector{share(base[0]), share(base[1]), share(base[2])}, metallic, share(1 - g.Glossiness)
}

func brightness(c Vector) float64 {
	return math.Sqrt(0.299*c[0]*c[0] + 0.587*c[1]*c[1] + 0.114*c[2]*c[2])
}

// share clamps a value from 0 to 1, and takes NaN for 0.
func share(v float64) float64 {
	if v > 0 {
		return min(v, 1)
	}
	return 0
}
