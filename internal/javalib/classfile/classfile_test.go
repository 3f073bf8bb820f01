package classfile

import (
	"encoding/binary"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// sample assembles
//
//	public class Box<T extends Number> extends p.Outer<T>.Base {
//		public static final String NAME = "NAME";
//		public <U> Map<? extends T, ?> of(U... values);
//		private of();
//	}
func sample() []byte {
	data := []byte{0xCA, 0xFE, 0xBA, 0xBE, 0, 0, 0, 61}
	words := func(values ...uint16) {
		for _, v := range values {
			data = binary.BigEndian.AppendUint16(data, v)
		}
	}
	texts := []string{
		"p/Box", "Signature", "<T:Ljava/lang/Number;>Lp/Outer<TT;>.Base;", "NAME", "Ljava/lang/String;", "ConstantValue",
		"of", "()V", "<U:Ljava/lang/Object;>([TU;)Ljava/util/Map<+TT;*>;",
	}
	words(uint16(len(texts) + 3))
	for _, text := range texts {
		data = append(append(data, 1, 0, byte(len(text))), text...)
	}
	data = append(data, 7, 0, 1, 8, 0, 4)
	words(0x0001, 10, 0, 0)
	words(1, 0x0019, 4, 5, 1, 6, 0, 2, 11)
	words(2, 0x0081, 7, 8, 1, 2, 0, 2, 9, 0x0002, 7, 8, 0)
	words(1, 2, 0, 2, 3)
	return data
}

func TestParse(t *testing.T) {
	c, err := Parse(sample())
	require.NoError(t, err)
	assert.True(t, c.Public)
	assert.Equal(t, "p.Box -<$T:Number> .Outer.Base\n\tsf:String NAME=\"NAME\"\n\tv<$U>($U[])java.util.Map<$T,?> of\n", c.Entry())
}

func TestTruncatedFilesAreErrors(t *testing.T) {
	data := sample()
	for size := range len(data) {
		_, err := Parse(data[:size])
		assert.Error(t, err, size)
	}
}
