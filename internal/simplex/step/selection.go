package step

// KthSmallest returns the value that has k others before it in sorted order,
// by Hoare's selection. It reorders x.
func KthSmallest(x []float64, k int) float64 {
	for left, right := 0, len(x)-1; left < right; {
		pivot, i, j := x[left+(right-left)/2], left, right
		for i <= j {
			for x[i] < pivot {
				i++
			}
			for x[j] > pivot {
				j--
			}
			if i <= j {
				x[i], x[j] = x[j], x[i]
				i, j = i+1, j-1
			}
		}
		switch {
		case k <= j:
			right = j
		case k >= i:
			left = i
		default:
			return x[k]
		}
	}
	return x[k]
}
