<node id="a" name="@k" size="1, 2"><node id="b" var="v"><value id="c" v="x">t<value v="y"/></value></node>
<idref ctor="b" name="n"><idref ctor="c"/></idref><varref ctor="v" setas="first"/><node idref="b" add="false"><idref ctor="a"/></node>
<object ctor="id:b" tag="node"/><base name="z"><noadd><node id="d"/></noadd></base><idref ctor="d"><first><idref ctor="b"/></first></idref></node>
