<?xml version="1.0"?>
<!DOCTYPE node PUBLIC "local" "x.dtd" [<!ENTITY % p "<!ENTITY n '<node name=&#34;&e;&#34;/>'>">%p;<!ENTITY f SYSTEM "part">
<![INCLUDE[<!ATTLIST value v (a|b) "a" xml:lang NMTOKEN #IMPLIED>]]><![IGNORE[ x ]]><!ENTITY u SYSTEM "u" NDATA gif><!-- c -->]>
<node name="&e;">&n;&f;<value xml:lang=" en ">&e;</value></node>
